// At which U does the semimetal on the honeycomb lattice become an antiferromagnet?
// Ostmeyer et al. (arXiv:2110.15441) find U_c = 3.835(14), with nu = 1.181(43) and beta = 0.898(37).
val quick = "quick" in args

// Multiples of 3 hold the Dirac points. Time scales like length there, so beta is in proportion to L.
val runs = (if (quick) listOf(2, 3) else listOf(6, 9, 12)).flatMap { size ->
    listOf(3.4, 3.7, 4.0, 4.3).map { u ->
        hubbard {
            lattice(honeycomb, size, size); U = u; beta = 2.0 * size / 3; dtau = 0.125; channel = charge
            chains = 2; warmup = 30; sweeps = if (quick) 64 else 48_000 / (size * size)
            measure(spinStructure)
        }
    }
}
fun Run.ratio() = this[spinStructure].correlationRatio()
println(runs.table("S" to { it[spinStructure].staggered }, "ratio" to { it.ratio() }))

// With the published exponents: S = N m^2, and m falls like L^(-beta/nu).
val fit = runs.collapse("U", nu = 1.181, exponent = 2 - 2 * 0.898 / 1.181) { it[spinStructure].staggered }
println(table(listOf("U_c from the collapse", "chi^2", "degrees of freedom"), listOf(listOf(fit.critical, fit.chiSquared, fit.degreesOfFreedom))))

val ratios = runs.plot(against = "U", by = "L") { it.ratio() }.verticalLine(estimate(3.835, 0.014), "Ostmeyer et al.")
panels(ratios, fit.plot()).save("honeycomb-mott.png")
if (!quick) println(table(listOf("smaller L", "ratios cross at"), runs.crossings("U") { it.ratio() }.all.map { listOf(it.size(), it.x()) }))
