// At which temperature does the half-filled Holstein model form a charge-density wave?
// With g = omega = 1 the transition is commonly quoted near beta = 6, in the class of the 2D Ising model.
val quick = "quick" in args

val runs = (if (quick) listOf(2, 4) else listOf(6, 8, 10)).flatMap { size ->
    listOf(4.5, 5.0, 5.5, 6.0, 6.5, 7.0).map { b ->
        holstein {
            lattice(size, size); g = 1; omega = 1; beta = b; dtau = 0.125
            chains = 2; warmup = if (quick) 5 else 100
            sweeps = if (quick) 32 else 1200
            measure(chargeStructure)
        }
    }
}

fun Run.order() = this[chargeStructure].at(PI, PI)
println(runs.table("S(pi, pi)" to { it.order() }))

val fit = runs.collapse("beta", nu = 1, exponent = 1.75) { it.order() }
println(table(listOf("beta_c", "chi^2", "degrees of freedom"), listOf(listOf(fit.critical, fit.chiSquared, fit.degreesOfFreedom))))
fit.plot().save("holstein-cdw.png")
