// A model of your own: a cell, an added term and an observable, checked against diagonalization.
//   H = -t sum (c+ c + H.c.) + U sum n_up n_down - 2 J sum S_a . S_b - mu sum n, half filled, with t = 1
val quick = "quick" in args // with "-- quick" after the command, a rough trial of seconds

// A chain of atoms with two orbitals each.
val atom = unitCell("two orbitals") {
    vector(1) // from one cell to the next
    val a = orbital("a", 0, 0) // a name and a position
    val b = orbital("b", 0, 0.3)
    bond(a, a, 1) // hopping to the same orbital in the next cell
    bond(b, b, 1, strength = 0.5)
}

// site(x, orbital = k) is the number of a site. An averaged observable is the mean over all cells.
val aligned = observable("aligned", averaged = true) { spinDot(site(0, orbital = 0), site(0, orbital = 1)) }

val cells = 3
val runs = listOf(0.0, 0.25, 0.5, 0.75).map { j ->
    hubbard {
        lattice(atom, cells, boundary = open); U = 3; beta = 2
        val hund = parameter("J", j) // names the number for tables and plots
        add { sum(0..<cells) { x -> -2 * hund * spinDot(site(x, orbital = 0), site(x, orbital = 1)) } }
        sweeps = if (quick) 256 else 8000
        measure(aligned)
    }
}

// Check a new model on a few sites before you make it large.
val solved = runs.associateWith { exact(it)[aligned] }
println(runs.table("simulated" to { it[aligned] }, "exact" to { solved[it] }, "sign" to { it[averageSign] }))

val curve = runs.plot(aligned, against = "J").line("exact", runs.map { it.parameter("J") }, solved.values.map { it.mean })
panels(runs.last().plotLattice(), curve).save("own-model.png")
