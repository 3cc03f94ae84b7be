// Does the projector algorithm reach the Bethe-ansatz energy of the half-filled chain?
// Lieb and Wu (Phys. Rev. Lett. 20, 1445) give E/N = -0.573729 at U = 4.
val quick = "quick" in args

// Rings of 4n + 2 sites have closed shells. Each is first taken to dtau = 0.
val sizes = if (quick) listOf(2, 6, 10) else listOf(10, 14, 18, 26)
val timeSteps = listOf(0.2, 0.125, 0.0625)
val runs = sizes.map { size ->
    timeSteps.map { step ->
        hubbard {
            lattice(size); U = 4; dtau = step; globalMoves = 0
            groundState(electrons = size, projection = 10)
            sweeps = if (quick) 64 else 48_000
        }
    }
}

// The Trotter error of the state goes like dtau^2, and the energy is stationary, so its error goes like dtau^4.
val energies = runs.map { ring -> fit(timeSteps, ring.map { it[energy] }, guess = listOf(-0.5, 1)) { x, p -> p[0] + p[1] * x.pow(4) }.value }

/** Iterates Lieb and Wu's equations for the momenta k and the rapidities of a ring, in which U/4 is 1. */
fun bethe(size: Int): Double {
    val k = DoubleArray(size)
    val rapidities = DoubleArray(size.floorDiv(2))
    repeat(5000) {
        for (j in k.indices) k[j] = (PI * (2 * j + 1 - size) - rapidities.sumOf { 2 * atan(sin(k[j]) - it) }) / size
        for ((a, x) in rapidities.withIndex()) {
            rapidities[a] += (PI * (2 * a + 1 - rapidities.size) + rapidities.sumOf { 2 * atan((x - it) / 2) } - k.sumOf { 2 * atan(x - sin(it)) }) / (3 * size)
        }
    }
    return -2 * k.sumOf { cos(it) } / size
}

// Conformal invariance makes the leading correction go like 1/L^2. The charges add one that falls faster.
val inverse = sizes.map { 1.0 / (it * it) }
val limit = fit(inverse, energies, guess = listOf(-0.5, 0, 0)) { x, p -> p[0] + p[1] * x + p[2] * x * x }

val known = sizes.map(::bethe)
val rows = sizes.indices.map { listOf(sizes[it], energies[it], "%.6f".format(known[it])) }
println(table(listOf("L", "E/N", "Bethe ansatz"), rows + listOf(listOf("infinite", limit.value, -0.573729))))
Plot.of($$"$1/L^2$", $$"$E/N$")
    .points("projector", inverse + 0.0, energies + limit.value)
    .line("Bethe ansatz", inverse + 0.0, known + -0.573729)
    .save("lieb-wu.png")
