// Does the specific heat at half filling show two peaks? Charges freeze near T = U/4.8, as on a single site,
// and the spins that remain correlate on the scale J = 4t^2/U. Between the two, the entropy is near ln 2.
val quick = "quick" in args
val size = if (quick) 2 else 6

val temperatures = listOf(20, 10, 6, 4, 2.8, 2, 1.5, 1.1, 0.8, 0.6, 0.45, 0.35, 0.28, 0.22, 0.17, 0.125).map { it.toDouble() }
val runs = temperatures.map { x ->
    hubbard {
        lattice(size, size); U = 8; T = x; dtau = min(0.05, 0.125 / x); channel = spin; globalMoves = 0
        chains = 2; sweeps = if (quick) 64 else 24_000
        if (x > 0.5) measure(specificHeat)
    }
}

// The error of the fluctuation grows like beta^2, so in the cold the slope of the energy serves better.
val warm = runs.filter { it.has(specificHeat) }
val between = runs.zipWithNext { a, b -> (a.temperature + b.temperature) / 2 }
val slopes = runs.zipWithNext { a, b -> (a[energy] - b[energy]) / (a.temperature - b.temperature) }
val entropy = runs.entropy()
println(runs.table("E/N" to { it[energy] }, "entropy" to { entropy.atTemperature(it.temperature) }))
println(warm.table(specificHeat))
println(table(listOf("T", "dE/dT"), between.zip(slopes) { x, c -> listOf(x, c) }))

val heat = Plot.of($$"$T$", $$"$C/N$")
    .points("fluctuation", warm.map { it.temperature }, warm.map { it[specificHeat] })
    .joinedPoints($$"$ΔE/ΔT$", between, slopes)
    .curve("one site", 0.3, 20) { (2 / it / cosh(2 / it)).pow(2) }.color("gray").dashed()
panels(heat.logX(), entropy.plot().horizontalLine(ln(2.0), "ln 2").logX()).save("specific-heat.png")
