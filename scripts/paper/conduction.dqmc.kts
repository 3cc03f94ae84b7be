// Superconductor, metal or insulator? The superfluid weight D_s and the Drude weight D tell them apart:
// both are finite in a superconductor, only D in a metal, and neither in an insulator.
val quick = "quick" in args

fun state(name: String, settings: HubbardBuilder.() -> Unit) = hubbard {
    label = name
    lattice(if (quick) 4 else 8, if (quick) 4 else 8)
    dtau = 0.125; warmup = 100; sweeps = if (quick) 64 else 3200
    measure(currentCorrelation)
    settings()
}

val runs = listOf(
    state("attractive") { U = -4; muFromHalfFilling = -0.3; beta = 10 },
    state("weakly repulsive, doped") { U = 2; muFromHalfFilling = -1.5; beta = 3 },
    // Currents are less noisy with the real field.
    state("half filled") { U = 6; beta = 12; channel = spin; globalMoves = 0 },
)

val rows = runs.map { listOf(it.label, it[density], -it[kineticEnergy(X)], it[gaugeCheck], it[superfluidWeight], it[extrapolatedDrudeWeight], it.conduction()) }
println(table(listOf("model", "n", "-Kx", "gauge check", "D_s", "D", "state"), rows))

runs.fold(Plot.of($$"$ω_m$", $$"$-K_x - Λ(q = 0)$")) { plot, run ->
        val lambda = run[currentCorrelation].at(0, 0)
        val m = (1..8).filter { lambda.grid[it] < 7 }
        plot.joinedPoints(run.label, m.map { lambda.grid[it] }, m.map { -run[kineticEnergy(X)] - lambda.atMatsubara(it) })
    }
    .save("conduction.png")
