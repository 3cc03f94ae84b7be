// What does doping cost? Away from half filling some weights are negative, and errors grow like 1/<sign>.
val quick = "quick" in args

// With a filling, the run tunes mu first, and corrects every value for the miss that remains.
val runs = listOf(0.625, 0.7, 0.8, 0.875, 0.95, 1.0).map { n ->
    hubbard {
        lattice(4, 4); U = 4; beta = 6; filling = n
        sweeps = if (quick) 256 else 16_000
        tuningSweeps = if (quick) 50 else 2000
    }
}

println(runs.table("mu" to { it[chemicalPotential] }, "density" to { it[density] }, "sign" to { it[averageSign] }, "energy" to { it[energy] }))
runs.plot(averageSign, against = "filling").save("filling-and-sign.png")
