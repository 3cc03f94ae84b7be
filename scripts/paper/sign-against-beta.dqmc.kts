// Does the sign fall like exp(-beta N gamma)? Figure 2 of dos Santos (2003): 4x4 at the closed shell n = 0.625.
val quick = "quick" in args

// The density is 0.625 all along a plateau in mu. The sign is best in its middle, so mu is fixed there.
fun scan(u: Int, shift: Double, betas: List<Int>) = betas.map { b ->
    hubbard {
        lattice(4, 4); U = u; beta = b; dtau = 0.125; muFromHalfFilling = shift; globalMoves = 0
        sweeps = if (quick) 1000 else 20_000
    }
}

val weak = scan(4, -1.8, if (quick) listOf(12, 20) else listOf(12, 16, 20, 24, 28))
val strong = scan(8, -3.77, if (quick) listOf(4, 6) else listOf(8, 10, 12, 16, 20))
println((weak + strong).table(averageSign, density))

val fits = mapOf(4 to weak.fitSign(), 8 to strong.fitSign())
println(table(listOf("U", "gamma", "chi^2"), fits.map { (u, fit) -> listOf(u, fit.value, fit.chiSquared) }))

fits.entries
    .fold((weak + strong).plot(against = "beta", by = "U") { ln(it[averageSign]) }) { plot, (u, fit) ->
        plot.curve("\$U\$ = $u", 8.0, if (u == 4) 28.0 else 20.0) { b -> fit.at(16 * b).mean }
    }
    .save("sign-against-beta.png")
