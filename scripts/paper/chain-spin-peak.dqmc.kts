// Where does S(q) of a chain peak? At 2 k_F = pi n.
val quick = "quick" in args

val runs = listOf(0.5, 0.75, 1.0).map { n ->
    hubbard {
        lattice(24); U = 4; beta = 12; dtau = 0.125; filling = n; globalMoves = 0
        tuningSweeps = if (quick) 30 else 500
        sweeps = if (quick) 64 else 6000
        measure(spinStructure)
    }
}

val momenta = (0..12).map { it / 12.0 }
println(runs.table("density" to { it[density] }, "peak at q / pi" to { run -> momenta.maxBy { run[spinStructure].at(it * PI).mean } }))

runs.zip(listOf("1/2", "3/4", "1"))
    .fold(Plot.of($$"$q/π$", $$"$S(q)$")) { plot, (run, n) -> plot.joinedPoints("n = $n", momenta, momenta.map { run[spinStructure].at(it * PI) }) }
    .save("chain-spin-peak.png")
