// Are transverse spin correlations less noisy? They equal the longitudinal ones, but the field couples to m_z.
val quick = "quick" in args

// Beyond U = 5 the transverse estimator has heavy tails, and a run reports the longitudinal value for both.
val runs = listOf(2, 3, 4, 5).map { u ->
    hubbard { lattice(6, 6); U = u; beta = 6; channel = spin; sweeps = if (quick) 64 else 4000; measure(spinStructure) }
}
fun Run.peak(axis: Axis) = this[spinStructure(axis)].at(PI, PI)

println(runs.table("Sxx" to { it.peak(X) }, "Szz" to { it.peak(Z) }, "difference" to { it.peak(Z) - it.peak(X) }, "error of zz / xx" to { "%.1f".format(it.peak(Z).error / it.peak(X).error) }))

val u = runs.map { it.U }
Plot.of($$"$U$", $$"$S(π,π)$, one component")
    .points("transverse", u.map { it - 0.05 }, runs.map { it.peak(X) })
    .points("longitudinal", u.map { it + 0.05 }, runs.map { it.peak(Z) })
    .save("transverse-noise.png")
