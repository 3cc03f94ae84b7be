package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.fit.Decay
import dqmc.analysis.plot.Plot
import dqmc.engine.lattice.Point
import kotlin.math.cos
import kotlin.math.round
import kotlin.math.sin

/** An energy above the ground state. It prints with the window of each fit. */
public class Gap internal constructor(private val named: List<Pair<String, Decay>>) {
    /** One, or those of the particle and the hole. */
    public val fits: List<Decay> = named.map { it.second }

    /** Where a symmetry makes the two fits one, their errors do not average out. */
    public val value: Estimate =
        fits.map { it.value }.distinctBy { round(it.mean * 1e7) }.average().withSymbol { "\\Delta" }

    public val warnings: List<String> = fits.flatMap { it.warnings }.distinct()

    public fun plot(): Plot = named.map { (name, fit) -> fit.plot(name) }.reduce(Plot::plus)

    override fun toString(): String =
        named.joinToString("", if (named.size > 1) "$value, the mean of" else "") { (name, fit) ->
            "${if (named.size > 1) "\n  " else ""}$name: $fit"
        }
}

private fun gapOf(vararg fits: Pair<String, Decay>) = Gap(fits.asList()).warning("gap") { warnings }

private fun TauSeries.decay(): Decay {
    ensure(spec.electrons != null) { "a gap needs groundState; at a temperature, read it off the spectrum" }
    return explaining { Decay.of(grid.toDoubleArray(), estimates) }
}

/** The rate of the late decay in a ground state, in H − μΣn at the μ of half filling. */
public fun TauSeries.gap(): Gap = gapOf("gap" to decay())

/**
 * The slowest decay at a momentum, or else among all. Each orbital is taken by itself, so that no combination of them
 * hides a state.
 */
private fun MomentumTable<TauSeries>.slowest(
    name: String,
    q: List<Number>,
    elastic: (Point, Int?) -> Estimate? = { _, _ -> null },
): Pair<String, Decay> {
    val isConserved = { k: Point -> !at(k).fermionic && geometry.kinds == 1 && k.dot(k) == 0.0 }
    val momenta = if (q.isEmpty()) geometry.zone.momenta.filterNot(isConserved) else listOf(momentum(q))
    val candidates =
        momenta
            .flatMap { k ->
                // A momentum across the rungs names the combination itself.
                (if (q.size > reader.lattice.dimension()) listOf(null) else List(geometry.kinds) { it }).map { a ->
                    val series = (if (a == null) this else orbitals(a, a)).at(k)
                    val constant = elastic(k, a)
                    k to
                        if (constant == null) series
                        else TauSeries(series.spec, Place(series.place.quantity) { series.atSlice(it) - constant })
                }
            }
            .distinctBy { (_, series) -> List(2) { round(series.atSlice(it).mean * 1e9) } }
    ensure(candidates.isNotEmpty()) { "a gap needs more than one site" }
    return candidates
        .filter { Decay.canFit(it.second.estimates) }
        .ifEmpty { candidates.take(1) }
        .map { (k, series) ->
            "$name at ${Zone.describe(List(maxOf(q.size, reader.lattice.dimension()), k::along))}" to series.decay()
        }
        .minBy { (_, fit) -> fit.value.mean + 2 * fit.value.error }
}

/** (E(N + 1) + E(N − 1) − 2E(N))/2, from [green]; with a momentum, among the states that it reaches. */
public fun Solution.singleParticleGap(vararg k: Number): Gap =
    gapOf(this[green].slowest("particle", k.asList()), this[green.hole].slowest("hole", k.asList()))

/** The energy of the lowest state that a spin operator reaches, from `spinStructure.inTau`. */
public fun Solution.spinGap(vararg q: Number): Gap {
    val table = this[spinStructure.inTau]
    ensure(spec.fermions.hasSpinMirror() && spec.fermions.electrons().map { it.up() == it.down() }.orElse(true)) {
        "spinGap needs a ground state without a moment, whose correlation decays to 0"
    }
    return gapOf(table.slowest("spin", q.asList()))
}

/**
 * The energy of the lowest state that the density reaches at a fixed number of electrons, from `chargeStructure.inTau`.
 */
public fun Solution.chargeGap(vararg q: Number): Gap {
    val lattice = spec.lattice.built
    val densities = this[density.bySite]
    return gapOf(
        this[chargeStructure.inTau].slowest("charge", q.asList()) { k, orbital ->
            val members = (0..<sites).filter { orbital == null || lattice.orbital(it) == orbital }
            if (spec.isTranslationInvariant && lattice.unitCell().vectors().any { cos(k.dot(it)) < 1 - 1e-9 }) null
            else
                listOf<(Double) -> Double>(::cos, ::sin)
                    .map { wave ->
                        members.map { densities.at(it) * wave(k.dot(lattice.position(it))) }.sum().let { it * it }
                    }
                    .sum() / members.size
        }
    )
}
