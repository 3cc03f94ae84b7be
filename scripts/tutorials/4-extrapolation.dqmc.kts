// How are the two systematic errors removed: the time step, and the finite size?
val length = if ("quick" in args) 256 else 40_000

// The Trotter error goes like dtau^2. Six sites can be diagonalized, so the limit can be checked.
val inStep = listOf(0.2, 0.16, 0.125, 0.1, 0.05).map { step ->
    hubbard { lattice(6); U = 4; beta = 4; dtau = step; sweeps = length }
}
val inSize = listOf(4, 6, 8, 10).map { size ->
    hubbard { lattice(size, size); U = 4; beta = 2; sweeps = length / 8; measure(spinStructure) }
}

val step = inStep.extrapolateDtau { it[doubleOccupancy] }
// At this temperature the spins are disordered, so S(pi, pi)/N falls to 0 like 1/L^2.
val size = inSize.extrapolateSize(order = 2) { it[spinStructure].at(PI, PI) / it.sites }

val truth = exact { lattice(6); U = 4; beta = 4 }[doubleOccupancy]
val rows = listOf(listOf("doubleOccupancy, dtau -> 0", step.value, truth), listOf("S(pi, pi)/N, L -> infinity", size.value, 0))
println(table(listOf("limit", "fit", "expected"), rows))
step.plot().save("extrapolation.png")
