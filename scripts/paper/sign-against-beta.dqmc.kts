// Does the sign fall like exp(-beta N gamma)? Figure 2 of dos Santos (2003): 4x4 at the closed shell n = 0.625.
// Its data come from a ground-state algorithm. Here the density is 0.625 all along a plateau in mu, so mu is a choice.
val quick = "quick" in args

val betas = mapOf(4 to listOf(12, 16, 20, 24, 28), 8 to listOf(8, 10, 12, 16, 20)).mapValues { if (quick) listOf(1, 2) else it.value }
fun scan(u: Int, ensemble: HubbardBuilder.(Int) -> Unit) = betas.getValue(u).map { b ->
    hubbard { lattice(4, 4); U = u; dtau = 0.125; globalMoves = 0; sweeps = if (quick) 400 else 20_000; ensemble(b) }
}
fun thermal(u: Int, shift: Double) = scan(u) { b -> beta = b; muFromHalfFilling = shift }

// The projector's path has a projection on each side of a window, which is a quarter as long at U = 8.
fun projected(u: Int) = scan(u) { b -> groundState(electrons = 10, projection = b / if (u == 8) 2.25 else 3.0) }

val scans = listOf(-2.2, -2.0, -1.8, -1.6, -1.4).associate { "U = 4, mu - U/2 = $it" to thermal(4, it) } +
    mapOf("U = 4, projector" to projected(4), "U = 8, mu - U/2 = -3.77" to thermal(8, -3.77), "U = 8, projector" to projected(8))

fun lengths(runs: List<Run>) = runs.map { it.slices * it.dtau }

// A short run may meet no negative sign, and so have no error bar; it is still in doubt by one sweep.
fun Run.logSign() = ln(this[averageSign] + estimate(0, 1.0 / sweeps))
val lines = scans.mapValues { (_, runs) -> fit(lengths(runs), runs.map { it.logSign() }, guess = listOf(0, 0)) { b, p -> p[1] - 16 * b * p[0] } }
val rows = scans.map { (name, runs) ->
    listOf(name, runs[0][averageSign], runs.last()[averageSign], runs.last()[density], lines.getValue(name).parameters[0], lines.getValue(name).chiSquared)
}
println(table(listOf("scan", "first sign", "last sign", "last density", "gamma", "chi^2"), rows))

fun figure(u: Int, vararg names: String) = names.fold(Plot.of($$"$β$", "ln ⟨sign⟩").title("\$U\$ = $u")) { plot, name ->
    scans.getValue("U = $u, $name").let { runs -> plot.joinedPoints(name.replace("mu", "μ").replace('-', '−'), lengths(runs), runs.map { ln(it[averageSign]) }) }
}
panels(figure(4, "projector", "mu - U/2 = -2.2", "mu - U/2 = -1.8"), figure(8, "projector", "mu - U/2 = -3.77")).save("sign-against-beta.png")
