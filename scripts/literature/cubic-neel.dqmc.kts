// At which temperature does the half-filled cubic lattice order at U = 8?
// The review of Qin et al. (arXiv:2104.00064) puts the highest T_N, about 0.35, near this U.
val quick = "quick" in args

// A real field on S_z turns the ordered spin only slowly. With channel = charge, it has no direction.
val runs = (if (quick) listOf(2, 4) else listOf(4, 6, 8)).flatMap { size ->
    listOf(2.4, 2.7, 3.0, 3.3).map { b ->
        hubbard {
            lattice(size, size, size); U = 8; beta = b; channel = charge
            chains = 1; warmup = if (quick) 10 else 30; sweeps = if (quick) 64 else 80_000 / (size * size * size)
            measure(spinStructure)
        }
    }
}

fun Run.ratio() = this[spinStructure].correlationRatio()
println(runs.table("S" to { it[spinStructure].staggered }, "ratio" to { it.ratio() }))

// In the class of the 3D Heisenberg model, S grows like L^(2 - eta).
val fit = runs.collapse("beta", nu = 0.711, exponent = 2 - 0.0375) { it[spinStructure].staggered }
println(table(listOf("T_N from the collapse", "chi^2", "degrees of freedom"), listOf(listOf(1 / fit.critical, fit.chiSquared, fit.degreesOfFreedom))))

val ratios = runs.plot(against = "temperature", by = "L") { it.ratio() }
panels(ratios, fit.plot()).save("cubic-neel.png")
if (!quick) println(table(listOf("smaller L", "ratios cross at"), runs.crossings("temperature") { it.ratio() }.all.map { listOf(it.size(), it.x()) }))
