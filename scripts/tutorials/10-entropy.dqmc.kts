// The specific heat of the half-filled lattice has a peak for the charge, and rises again toward one for the spin.
val quick = "quick" in args
val size = if (quick) 2 else 6

val runs = listOf(10.0, 6.0, 4.0, 2.5, 1.6, 1.0, 0.7, 0.5, 0.35, 0.25).map { t ->
    hubbard { lattice(size, size); U = 8; temperature = t; sweeps = if (quick) 256 else 8000; measure(specificHeat) }
}
val entropy = runs.entropy()

println(runs.table("specific heat" to { it[specificHeat] }, "entropy" to { entropy.atTemperature(it.temperature) }))

panels(runs.plot(specificHeat), entropy.plot()).logX().save("entropy.png")
