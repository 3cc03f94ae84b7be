// The gaps of a Hubbard ring in its ground state, from the late decay of correlations, beside diagonalization.
val quick = "quick" in args

fun HubbardBuilder.ring() { lattice(6); U = 2; dtau = 0.1; groundState(electrons = 6, projection = 6) }

val run = hubbard { ring(); tauMax = 4; sweeps = if (quick) 1000 else 40_000; measure(green, spinStructure.inTau, chargeStructure.inTau) }
val solved = exact { ring(); tauMax = 8 }

val gaps = mapOf<String, Solution.() -> Gap>("electron" to { singleParticleGap() }, "spin" to { spinGap() }, "charge" to { chargeGap() })
println(table(listOf("gap", "fit", "exact"), gaps.map { (name, gap) -> listOf(name, run.gap().value, solved.gap().value) }))
println(run.spinGap())

(run.spinGap().plot() + run.chargeGap().plot()).save("gaps.png")
