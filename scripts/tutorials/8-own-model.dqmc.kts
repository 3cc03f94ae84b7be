// How does Hund's rule bind the spins of two orbitals? The product has no name for this model, so we add its terms.
val hund = observable("hund") { spinDot(0, site(0, orbital = 1)) }
val runs = listOf(0.0, 0.25, 0.5, 0.75).map { j ->
    hubbard {
        lattice(ladder, 2, boundary = open) // the two sites of a rung are the orbitals of one atom
        hopping { if (it.dy == 0.0) it.t else 0 }
        U = 3; beta = 2; sweeps = if ("quick" in args) 256 else 20_000
        add { sum(bonds.filter { it.dy != 0.0 }) { b -> -2 * parameter("J", j) * spinDot(b.from, b.to) } }
        measure(hund)
    }
}
println(runs.table("simulated" to { it[hund] }, "exact" to { exact(it)[hund] }, "sign" to { it[averageSign] }))
runs.plot(hund, against = "J").line("exact", runs.map { it.parameter("J") }, runs.map { exact(it)[hund].mean }).save("own-model.png")
