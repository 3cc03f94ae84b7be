// At which V do spinless fermions on the honeycomb lattice form a charge-density wave?
// Wang, Corboz and Troyer (arXiv:1407.0029) find V_c = 1.356(1), with nu = 0.80(3) and eta = 0.302(7).
val quick = "quick" in args

// Multiples of 3 hold the Dirac points. Time scales like length there, so beta is in proportion to L.
val runs = (if (quick) listOf(2, 3) else listOf(6, 9, 12)).flatMap { size ->
    listOf(1.2, 1.3, 1.4, 1.5).map { v ->
        hubbard {
            lattice(honeycomb, size, size); flavors = 1; V = v; beta = 0.75 * size; dtau = 0.125
            chains = 2; warmup = 40; sweeps = if (quick) 64 else 56_000 / (size * size)
            measure(chargeStructure)
        }
    }
}
fun Run.ratio() = this[chargeStructure].correlationRatio()
println(runs.table("S" to { it[chargeStructure].staggered }, "ratio" to { it.ratio() }))

// With the published exponents: S grows like L^(1 - eta).
val fit = runs.collapse("V", nu = 0.8, exponent = 1 - 0.302) { it[chargeStructure].staggered }
println(table(listOf("V_c from the collapse", "chi^2", "degrees of freedom"), listOf(listOf(fit.critical, fit.chiSquared, fit.degreesOfFreedom))))

val ratios = runs.plot(against = "V", by = "L") { it.ratio() }.verticalLine(estimate(1.356, 0.001), "Wang et al.")
panels(ratios, fit.plot()).save("honeycomb-spinless.png")
if (!quick) println(table(listOf("smaller L", "ratios cross at"), runs.crossings("V") { it.ratio() }.all.map { listOf(it.size(), it.x()) }))
