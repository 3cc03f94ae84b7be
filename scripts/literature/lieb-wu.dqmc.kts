// Does the projector algorithm reach the Bethe-ansatz energy of the half-filled chain?
// Lieb and Wu (Phys. Rev. Lett. 20, 1445) give E/N = -0.573729 at U = 4.
val quick = "quick" in args

// Rings of 4n + 2 sites have closed shells. Each is first taken to dtau = 0.
val sizes = if (quick) listOf(6, 10) else listOf(10, 14, 18, 26)
val runs = sizes.map { size ->
    listOf(0.2, 0.125, 0.0625).map { step ->
        hubbard {
            lattice(size); U = 4; dtau = step; globalMoves = 0
            groundState(electrons = size, projection = 10)
            sweeps = if (quick) 64 else 48_000
        }
    }
}
val energies = runs.map { inStep -> inStep.extrapolateDtau { it[energy] }.value }

// Conformal invariance makes the leading correction go like 1/L^2.
val limit = fit(sizes.map { 1.0 / (it * it) }, energies, guess = listOf(-0.5, 0)) { x, p -> p[0] + p[1] * x }

val rows = sizes.zip(energies) { size, e -> listOf(size, e) }
println(table(listOf("L", "E/N"), rows + listOf(listOf("infinite", limit.value), listOf("Lieb-Wu", -0.573729))))
limit.plot().labels($$"$1/L^2$", $$"$E/N$").points("Lieb-Wu", listOf(0), listOf(estimate(-0.573729, 0))).save("lieb-wu.png")
