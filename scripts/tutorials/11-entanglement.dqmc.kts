// The Renyi entropy of the first sites of a ring. U takes the charge out of it.
val quick = "quick" in args
val size = if (quick) 6 else 10
val lengths = (1..size / 2).toList()
val regions = lengths.map { renyiEntropy(0..<it) }

val runs = listOf(0, 4).map { u ->
    hubbard { lattice(size); U = u; groundState(size, projection = 6); sweeps = if (quick) 128 else 8000; measure(regions) }
}

println(table(listOf("sites", "U = 0", "U = 4"), lengths.zip(regions) { n, region -> listOf(n) + runs.map { it[region] } }))

runs.fold(Plot.of("sites in the region", "Renyi entropy")) { plot, run -> plot.joinedPoints("U = ${run.U.toInt()}", lengths, regions.map { run[it] }) }
    .save("entanglement.png")
