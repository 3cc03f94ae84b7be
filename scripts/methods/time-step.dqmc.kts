// How accurate is the corrected step, and how well does a run know its own errors? `exact` solves 90 random clusters.
import kotlin.random.Random

val quick = "quick" in args
val random = Random(1)

class Cluster(val isGround: Boolean, val hasV: Boolean, val settings: HubbardBuilder.() -> Unit)

val clusters = List(if (quick) 3 else 90) {
    val u = listOf(-8, -6, -4, 3, 4, 6, 8).random(random)
    val shape = if (quick) 0 else random.nextInt(5)
    val isGround = shape < 4 && random.nextInt(3) == 0
    val v = if (u > 0 && !isGround && random.nextInt(3) == 0) u / 8.0 else 0.0
    val shift = (if (random.nextInt(3) == 0) 0.0 else random.nextDouble()) * (if (u > 0) -(u + 1) / 2.0 else -0.8)
    val length = listOf(0.4, 0.6, 1.0, 1.6).random(random)
    Cluster(isGround, v != 0.0) {
        when (shape) {
            0 -> lattice(4, boundary = open)
            1 -> lattice(6)
            2 -> lattice(6, boundary = open)
            3 -> lattice(3, 2, boundary = open)
            else -> lattice(honeycomb, 3, 1)
        }
        U = u; V = v; dtau = 0.1
        if (isGround) groundState(if (shape == 0) 4 else 6, length) else { beta = 0.8 + 2 * length; muFromHalfFilling = shift }
    }
}

// First, without noise: the relative error of each kind of step, where U is the only interaction.
val equalTimes = listOf<(Solution) -> Estimate>(
    { it[density] }, { it[doubleOccupancy] }, { it[kineticEnergy] }, { it[energy] },
    { it[spinCorrelation.bySite].at(0, 1) }, { it[chargeCorrelation.bySite].at(0, 1) }, { it[pairing(sWave)] },
)
val unequalTimes = listOf<(Solution) -> Estimate>(
    { it[green.bySite].at(0).atTau(0.4) }, { it[spinSusceptibility.bySite].at(0) }, { it[pairSusceptibility(sWave)] },
)
val rows = listOf("equal" to equalTimes, "unequal" to unequalTimes).flatMap { (times, values) ->
    val chosen = clusters.filter { !it.hasV && (times == "equal" || !it.isGround) }
    fun solve(kind: Trotter) = chosen.flatMap { cluster ->
        val solution = exact { cluster.settings(this); trotter = kind; if (times == "unequal") measure(green) }
        values.map { it(solution).mean }
    }
    val limits = solve(extrapolated)
    listOf("atStep" to atStep, "corrected" to corrected).map { (name, kind) ->
        // A value near 0 has no relative error, so the scale is 0.02 or more.
        val errors = solve(kind).zip(limits) { value, limit -> 100 * abs(value - limit) / maxOf(abs(limit), 0.02) }
        listOf(times, name, errors.size, errors.count { it > 1 }, errors.count { it > 2 }, "%.1f%%".format(errors.max()))
    }
}
println(table(listOf("times", "trotter", "values", "beyond 1%", "beyond 2%", "worst"), rows))

// Then the runs, with the two kinds of step in turn. A true error counts where it exceeds three error bars.
class Check(val kind: String, val truth: Double, val stated: Estimate, val bar: Double)

val runs = clusters.mapIndexed { k, cluster ->
    hubbard { cluster.settings(this); trotter = if (k % 2 == 0) corrected else atStep; sweeps = if (quick) 256 else 40_000; seed = k }
}
val checks = runs.zip(clusters).flatMap { (run, cluster) ->
    val (own, limit) = exact(run) to exact(run, trotter = false)
    listOf(density, doubleOccupancy, kineticEnergy, energy).flatMap {
        val step = Check("stepError", own[it].mean - limit[it].mean, run.stepError(it), run[it].error)
        if (!cluster.isGround) listOf(step) else listOf(step, Check("projectionError", run[it].mean - own[it].mean, run.projectionError(it), run[it].error))
    }
}
val clear = checks.filter { it.bar > 1e-9 && (quick || abs(it.truth) > 3 * it.bar) }.groupBy { it.kind }
println(table(listOf("error", "values", "within a factor 2", "under a third"), clear.map { (kind, all) ->
    val ratios = all.map { it.stated.mean / it.truth }
    listOf(kind, all.size, ratios.count { it in 0.5..2.0 }, ratios.count { it < 1.0 / 3 })
}))

clear.entries.fold(Plot.of("true error, in error bars", "stated over true error")) { plot, (kind, all) ->
    plot.points(kind, all.map { abs(it.truth) / it.bar }, all.map { it.stated / it.truth })
}.horizontalLine(1).logX().save("time-step.png")
