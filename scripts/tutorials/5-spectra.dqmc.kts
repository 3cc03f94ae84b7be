// Does U open a gap? G(k, tau) is measured in imaginary time, and continued to real frequencies.
val quick = "quick" in args
val size = if (quick) 4 else 8

val runs = listOf(2, 6).map { u ->
    hubbard {
        lattice(size, size); U = u; beta = 5
        sweeps = if (quick) 256 else 4000
        measure(green, spinStructure.inTau, currentCorrelation.inTau)
    }
}

// A number that is read off a spectrum gets its error from resampled bins.
println(
    runs.table(
        "N(0), estimated" to { it[densityOfStatesEstimate] },
        "weight within 1 of mu" to { it.densityOfStates().estimate { a -> a.weight(-1.0, 1.0) } },
        "magnon at X" to { it[spinStructure.inTau].at(PI, 0).spectrum().estimate { s -> s.peaks.last() } },
        "sigma up to 1" to { it.opticalConductivity().estimate { s -> s.weight(0.0, 1.0) } },
    )
)

runs.last()[green].along("G", "X", "M", "G").spectrum().plot().save("spectra.png")
