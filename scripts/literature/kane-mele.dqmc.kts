// At which U does the topological insulator of Kane and Mele order magnetically?
// Parisen Toldin et al. (arXiv:1411.2502) find that the transition is in the class of the 3D XY model. Here lambda = 0.2.
val quick = "quick" in args

// The spins order in the plane, which a real field on S_z samples badly. The matrices are complex anyway.
fun sheet(size: Int, u: Double, step: Trotter = atStep) = hubbard {
    lattice(honeycomb, size, size); U = u; spinOrbit = 0.2; beta = size; channel = charge
    dtau = 0.1; trotter = step
    chains = 2; warmup = 30; sweeps = if (quick) 64 else 40_000 / (size * size)
    measure(spinStructure(X), spinCorrelation(X))
}
val sizes = if (quick) listOf(2, 3) else listOf(6, 8, 10)
val runs = sizes.flatMap { size -> listOf(5.0, 5.3, 5.45, 5.6, 5.75, 5.9, 6.5).map { sheet(size, it) } }

fun peak(run: Solution) = run[spinStructure(X)].staggered
fun ratio(run: Solution) = run[spinStructure(X)].correlationRatio()
println(runs.table("Sxx" to ::peak, "ratio" to ::ratio))

val kinds = listOf(atStep, corrected).map { sheet(sizes[0], 5.6, it) }
println(table(listOf("trotter", "Sxx", "its step error"), kinds.map { listOf(it.trotter, peak(it), it.stepError(::peak)) }))

// In the class of the 3D XY model, S grows like L^(1 - eta), and the correlation of distant spins falls like L^(-1 - eta).
val eta = 0.038
val fits = listOf(6.5, 5.9, 5.75).associateWith { highest ->
    val window = runs.filter { it.U <= highest }
    listOf(
        window.collapse("U", nu = 0.672, exponent = 1 - eta) { peak(it) },
        window.collapse("U", nu = 0.672, exponent = -1 - eta) { it[spinCorrelation(X)].longRangeOrder() },
    )
}
println(table(listOf("highest U", "U_c from S", "chi^2", "U_c from distant pairs", "chi^2"), fits.map { (highest, both) ->
    listOf(highest) + both.flatMap { listOf(it.critical, "%.1f for %d".format(it.chiSquared, it.degreesOfFreedom)) }
}))

panels(runs.plot(against = "U", by = "L") { ratio(it) }, fits.getValue(5.75)[0].plot()).save("kane-mele.png")
if (!quick) println(table(listOf("smaller L", "ratios cross at"), runs.crossings("U") { ratio(it) }.all.map { listOf(it.size(), it.x()) }))
