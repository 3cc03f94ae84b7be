// How large is the bias of the constrained path? On 3x2, `exact` has the answer where the plain sign is nearly lost.
// On 4x4 at U = 4, the exact ground state of 14 electrons has the energy -15.74459.
val quick = "quick" in args

fun HubbardBuilder.constrain(length: Int) {
    signProblem = constrainedPath; chains = 2
    tuningSweeps = if (quick) 50 else 2000; sweeps = if (quick) 64 else length
}

// On 3x2 all have the same corrected step, so what differs is the constraint.
val solution = exact { lattice(3, 2); U = 8; filling = 0.75; beta = 12; trotter = corrected }
val plain = hubbard { lattice(3, 2); U = 8; mu = solution.mu; beta = 12; globalMoves = 0; sweeps = if (quick) 64 else 16_000 }
val populations = if (quick) listOf(4, 8) else listOf(16, 32, 64, 128)
val small = populations.map { count -> hubbard { lattice(3, 2); U = 8; filling = 0.75; beta = 12; walkers = count; constrain(8000) } }
val large = hubbard { lattice(4, 4); U = 4; filling = 0.875; beta = if (quick) 2 else 16; walkers = populations.last(); constrain(8000) }

// A finite population adds a bias of order 1/walkers to that of the constraint.
val inverse = populations.map { 1.0 / it }
val limit = fit(inverse, small.map { it[energy] }, guess = listOf(-1, 0)) { x, p -> p[0] + p[1] * x }
val rows = populations.zip(small) { count, run -> listOf(count, run[energy]) }
println(table(listOf("walkers", "E/N on 3x2"), rows + listOf(listOf("infinite", limit.value), listOf("exact", solution[energy]))))
println("The plain sign there is ${plain[averageSign]}. On 4x4, E = ${16 * large[energy]}, of which the step gives ${16 * large.stepError(energy)}")

Plot.of("1/walkers", $$"$E/N$")
    .points("constrained path", inverse, small.map { it[energy] }).curve("constrained path", 0, inverse[0]) { limit.at(it).mean }
    .horizontalLine(solution[energy].mean, "exact")
    .save("constrained-path.png")
