// Does finite-size scaling recover Onsager's solution: T_c = 2.269, nu = 1, gamma = 7/4?
val quick = "quick" in args

val runs = (if (quick) listOf(4, 8) else listOf(12, 16, 24, 32)).flatMap { size ->
    steps(2.27 - 1.6 / size, 2.27 + 2.4 / size, 9).map { x ->
        ising { lattice(size, size); temperature = x; warmup = 5000; sweeps = if (quick) 20_000 else 400_000 }
    }
}

// N <m^2> scales like L^(gamma/nu). The scaling field is closer to linear in beta than in T.
val fit = runs.collapse("beta") { it[magneticSusceptibility] * it.temperature + it[magnetization].pow(2) * it.sites }
val binder = runs.crossings("temperature") { it[binderCumulant] }

val rows = listOf(
    listOf("T_c, collapse", 1 / fit.critical, 2.269185),
    listOf("T_c, Binder crossing", binder.critical, 2.269185),
    listOf("nu", fit.nu, 1),
    listOf("gamma", fit.gamma, 1.75),
)
println(table(listOf("quantity", "found", "exact"), rows))
fit.plot().labels($$"$(β - β_c) L^{1/ν}$", $$"$N⟨m^2⟩/L^{γ/ν}$").save("ising-scaling.png")
