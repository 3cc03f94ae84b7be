// How large is the gap in A(k, omega) of the half-filled square lattice at U = 4?
// Assaad and Imada (cond-mat/9508113) find 0.67(2) from the decay of G(tau) on 4x4 to 12x12.
val quick = "quick" in args

val runs = (if (quick) listOf(2, 4, 6) else listOf(6, 8, 10, 12)).map { size ->
    hubbard {
        lattice(size, size); U = 4; dtau = 0.125
        groundState(electrons = size * size, projection = if (quick) 2 else 8); tauMax = if (quick) 2 else 6
        chains = 2; warmup = 50; sweeps = if (quick) 400 else 300_000 / (size * size)
        measure(green)
    }
}
val gap = runs.extrapolateSize { it.singleParticleGap().value }
println(runs.table("gap" to { it.singleParticleGap().value }, "peaks of A(pi, 0)" to { run -> run[green].at(PI, 0).spectrum().peaks.joinToString { "%.2f".format(it) } }))
println(table(listOf("gap of the infinite lattice", "chi^2", "published"), listOf(listOf(gap.value, gap.chiSquared, "0.67(2)"))))

val bands = runs.last()[green].along().spectrum().plot().yRange(-8, 8)
panels(bands, gap.plot().points("Assaad and Imada", listOf(0), listOf(estimate(0.67, 0.02)))).save("mott-gap.png")
