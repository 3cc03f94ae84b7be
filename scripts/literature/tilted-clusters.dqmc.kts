// The ground state of the half-filled Hubbard model at U = 4, on tilted square clusters.
// The two smallest are checked by diagonalization.
val quick = "quick" in args

val runs = (if (quick) listOf(2 to 2, 3 to 1) else listOf(2 to 2, 3 to 1, 3 to 3, 4 to 2, 5 to 1, 4 to 4)).map { (x, y) ->
    hubbard {
        lattice(square, torus(listOf(x, y), listOf(-y, x))); U = 4
        groundState(x * x + y * y, projection = if (quick) 1 else 6); dtau = 0.05; trotter = corrected
        sweeps = if (quick) 64 else if (x * x + y * y <= 10) 40_000 else 2000
        measure(spinStructure)
    }
}
println(runs.table("E/N" to { it[energy] }, "step error" to { it.stepError(energy) }, "S/N" to { it[spinStructure].staggered / it.sites }))
println(runs.take(2).table("E/N" to { it[energy] }, "exact" to { exact(it, trotter = false)[energy] }))

val moments = runs.plot(against = "L") { it[spinStructure].staggered / it.sites }
panels(moments, runs[runs.size - 2][spinStructure].plot()).save("tilted-clusters.png")
