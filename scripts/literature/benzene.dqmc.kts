// The lowest triplet of benzene in the Pariser-Parr-Pople model, with Ohno's long-range interaction, in eV.
// Bursill, Castleton and Barford (Chem. Phys. Lett. 294, 305) fit t = 2.539 and U = 10.06 to its spectrum.
val quick = "quick" in args

val ring = unitCell("benzene") {
    vector(10)
    repeat(6) { orbital(cos(PI * it / 3), sin(PI * it / 3)) }
    repeat(6) { bond(it, (it + 1) % 6) }
}
val (singlet, triplet) = listOf(0, 1).map { spin ->
    hubbard {
        lattice(ring, 1, boundary = open); t = 2.539; U = 10.06
        coulomb { r -> 10.06 / sqrt(1 + (10.06 * 1.4 * r / 14.397).pow(2)) } // neighbors are 1.4 angstroms apart
        groundState(up = 3 + spin, down = 3 - spin, projection = if (quick) 0.5 else 4); dtau = 0.02
        sweeps = if (quick) 64 else 20_000
        measure(chargeCorrelation.bySite)
    }
}
val solved = listOf(singlet, triplet).map { exact(it, trotter = false) }
println(table(listOf("method", "triplet - singlet"), listOf(
    listOf("DQMC", 6 * (triplet[energy] - singlet[energy])),
    listOf("exact", 6 * (solved[1][energy] - solved[0][energy])),
)))

val steps = (1..3).toList()
Plot.of("steps around the ring", "charge correlation")
    .points("DQMC", steps, steps.map { singlet[chargeCorrelation.bySite].at(0, it) - 1 })
    .line("exact", steps, steps.map { solved[0][chargeCorrelation.bySite].at(0, it).mean - 1 })
    .save("benzene.png")
