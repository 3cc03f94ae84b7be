// How large is the staggered moment of the half-filled square lattice at U = 4?
// Qin, Shi and Zhang (Phys. Rev. B 94, 085103) find 0.236(1) from the correlation of distant spins, averaged over twists.
val quick = "quick" in args

// Small lattices depend more on the twist, so they get more twists.
fun ground(size: Int, step: Double, theta: Int = 6) = twistAverage(if (quick) 2 else 1152.floorDiv(size * size)) {
    hubbard {
        lattice(size, size); U = 4; dtau = step; twist(it); channel = charge
        groundState(electrons = size * size, projection = if (quick) theta / 6.0 else theta)
        chains = 1; warmup = if (quick) 5 else 20; sweeps = if (quick) 32 else 200
        measure(spinCorrelation, spinStructure)
    }
}

val sizes = if (quick) listOf(4, 6, 8) else listOf(6, 8, 10, 12)
val (coarse, fine) = listOf(0.25, 0.125).map { step -> sizes.map { ground(it, step) } }
val longer = ground(sizes[2], 0.25, theta = 12)

fun Run.distant() = this[spinCorrelation].longRangeOrder()
fun withoutTrotter(value: (Run) -> Estimate) = fine.zip(coarse) { a, b -> (4 * a.average(value) - b.average(value)) / 3 }
val distant = withoutTrotter { it.distant() }
val all = withoutTrotter { it[spinStructure].at(PI, PI) / it.sites }
println(table(listOf("L", "distant pairs at dtau = 0.25", "at 0.125", "at 0", "S(pi, pi)/N at 0"), sizes.indices.map { k ->
    listOf(sizes[k], coarse[k].average { it.distant() }, fine[k].average { it.distant() }, distant[k], all[k])
}))
println("With twice the projection, the distant pairs of L = ${sizes[2]} give ${longer.average { it.distant() }} at dtau = 0.25")

val inverse = sizes.map { 1.0 / it }
fun limit(values: List<Estimate>, order: Int = 1) = fit(inverse, values, guess = List(order + 1) { 0.05 }) { x, p -> p.indices.sumOf { p[it] * x.pow(it) } }
val fits = mapOf("distant pairs" to limit(distant), "the same, with 1/L^2" to limit(distant, 2), "S(pi, pi)/N" to limit(all))
println(table(listOf("from", "moment", "chi^2"), fits.map { (name, fit) -> listOf(name, sqrt(abs(fit.value)), fit.chiSquared) }))

Plot.of($$"$1/L$", $$"$m^2$")
    .points("distant pairs", inverse, distant).curve("distant pairs", 0, inverse[0]) { limit(distant).at(it).mean }
    .points($$"$S(π,π)/N$", inverse, all).curve($$"$S(π,π)/N$", 0, inverse[0]) { limit(all).at(it).mean }
    .points("Qin, Shi and Zhang", listOf(0), listOf(estimate(0.236, 0.001).pow(2)))
    .save("staggered-moment.png")
