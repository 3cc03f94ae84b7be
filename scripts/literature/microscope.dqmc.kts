// What quantum gas microscopes see in the doped Hubbard model at U = 8 (Chiu et al., Science 365, 251;
// Koepsell et al., Science 374, 82): diagonal spins turn from parallel to antiparallel, and do so first around a hole.
val quick = "quick" in args
val polaron = observable("polaron", over = twoDisplacements(within = 2)) { i, j, k -> connected(hole(i), spinZ(j), spinZ(k)) }

val runs = listOf(0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.6).map { n ->
    hubbard {
        if (quick) { lattice(4, 4); sweeps = 64; warmup = 20; chains = 1; tuningSweeps = 40 } else { lattice(8, 8); chains = 2; tuningSweeps = 300 }
        U = 8; T = 0.4; filling = n
        measure(spinCorrelation, polaron)
    }
}
val dopings = runs.map { 1 - it[density].mean }
val diagonal = runs.map { it[spinCorrelation].at(1, 1) * 4 / 3 }
val beside = runs.zip(dopings) { run, doping -> run[polaron].at(listOf(1, 0), listOf(0, 1)) * 4 / (doping + run[doubleOccupancy]) }
println(table(listOf("doping", "4 <Sz Sz> on a diagonal", "its change beside a hole"), runs.indices.map { listOf(dopings[it], diagonal[it], beside[it]) }))

val curve = Plot.of("doping", "diagonal correlation").joinedPoints("anywhere", dopings, diagonal).horizontalLine(0)
panels(curve, runs[1][polaron].apart(1, 1).plot().title("diagonals around a hole")).save("microscope.png")
