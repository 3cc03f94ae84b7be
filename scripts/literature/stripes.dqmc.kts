// The filled stripe of the doped Hubbard model (Zheng et al., Science 358, 1155): U = 8, one hole in eight sites.
// A field on the left edge pins the spins. Nothing else tells the run where the holes should go.
val quick = "quick" in args
val length = if (quick) 4 else 16
val electrons = 4 * length * 7 / 16

fun cylinder(field: Double) = hubbard {
    lattice(length, 4, boundary = listOf(open, periodic)); U = 8
    groundState(up = electrons, down = electrons); signProblem = constrainedPath
    if (field != 0.0) add { sum(0..3) { y -> field * (1 - 2 * (y % 2)) * spinZ(length * y) } }
    chains = 2; walkers = if (quick) 8 else 128; sweeps = if (quick) 8 else 256
    if (quick) { warmup = 2; tuningSweeps = 10 }
    measure(magnetization)
}

val (pinned, plain) = listOf(0.5, 0.0).map(::cylinder)
val columns = 0..<length
val holes = columns.map { x -> 1 - (0..3).map { y -> pinned[density.bySite].atCell(x, y) }.sum() / 4 }
val spins = columns.map { x -> (0..3).map { y -> (1 - 2 * ((x + y) % 2)) * pinned[magnetization.bySite].atCell(x, y) }.sum() / 8 }
println(table(listOf("x", "holes", "staggered spin"), columns.map { listOf(it, holes[it], spins[it]) }))
println("Without the field, E = ${plain.sites * plain[energy]}; the step shifts that by ${plain.sites * plain.stepError(energy)}")

Plot.of("column", "density").joinedPoints("holes", columns.toList(), holes).joinedPoints("staggered spin", columns.toList(), spins)
    .horizontalLine(0).save("stripes.png")
