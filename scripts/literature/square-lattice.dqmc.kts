// What are the energy and the staggered moment of the half-filled square lattice at U = 4?
// Ground state: Qin, Shi and Zhang, Phys. Rev. B 94, 085103. T = 0.5: LeBlanc et al., Phys. Rev. X 5, 041041.
val quick = "quick" in args

fun ground(size: Int, step: Double) = hubbard {
    lattice(size, size); U = 4; dtau = step
    groundState(electrons = size * size, projection = if (quick) 2 else 8.0 + size / 2)
    warmup = 100; sweeps = if (quick) 64 else if (size <= 6) 12_000 else 600_000 / (size * size)
    measure(spinStructure)
}

val inSize = (if (quick) listOf(2, 4, 6) else listOf(6, 8, 10, 12)).map { ground(it, 0.125) }
val inStep = listOf(0.125, 0.2, 0.0625).map { ground(if (quick) 4 else 6, it) }
val warm = listOf(0.125, 0.1, 0.05).map { step ->
    hubbard { lattice(8, 8); U = 4; temperature = 0.5; dtau = step; sweeps = if (quick) 64 else 16_000 }
}

// The Trotter error is local, so that of one size serves for all.
fun trotter(value: (Run) -> Estimate) = inStep.extrapolateDtau(value = value).value - value(inStep[0])

// Spin waves make the energy approach its limit like 1/L^3, and the moment like 1/L.
val bulk = fit(inSize.map { it.L }, inSize.map { it[energy] }, guess = listOf(-0.86, 0)) { size, p -> p[0] + p[1] / size.pow(3) }
val order = inSize.extrapolateSize { it[spinStructure].at(PI, PI) / it.sites }

val rows = listOf(
    listOf("ground-state E/N", bulk.value + trotter { it[energy] }, "-0.8603(2)"),
    listOf("staggered moment", sqrt(abs(order.value)), "0.236(1)"),
    listOf("E/N at T = 0.5", warm.extrapolateDtau { it[energy] }.value, "-0.7052(6)"),
    listOf("double occupancy at T = 0.5", warm.extrapolateDtau { it[doubleOccupancy] }.value, "0.1359(4)"),
)
println(table(listOf("quantity", "found", "published"), rows))
order.plot().save("square-lattice.png")
