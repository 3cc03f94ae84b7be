// Antiferromagnetic order on the honeycomb lattice. The correlation ratio falls with the size in the semimetal, and the curves close in as U grows.
// A crossing needs larger sizes, as in literature/honeycomb-mott.
val quick = "quick" in args

val runs = (if (quick) listOf(2, 3) else listOf(3, 6)).flatMap { size ->
    listOf(3.0, 3.5, 4.0, 4.5).map { u ->
        hubbard { lattice(honeycomb, size, size); U = u; beta = 2 * size; sweeps = if (quick) 128 else 2000; measure(spinStructure, spinCorrelation) }
    }
}

println(
    runs.table(
        "S/N" to { it[spinStructure].staggered / it.sites },
        "m^2 from afar" to { it[spinCorrelation].longRangeOrder() },
        "ratio" to { it[spinStructure].correlationRatio() },
    )
)

runs.plot { it[spinStructure].correlationRatio() }.save("order.png")
