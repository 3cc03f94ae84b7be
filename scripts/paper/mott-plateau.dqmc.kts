// Is the half-filled Hubbard model incompressible? A Mott insulator shows a plateau in n(mu).
val quick = "quick" in args

val runs = listOf(0, 4, 8).flatMap { u ->
    steps(-4, 4, if (quick) 3 else 17).map { shift ->
        hubbard {
            lattice(6, 6); U = u; beta = 2; muFromHalfFilling = shift
            trotter = extrapolated // in the gap, the compressibility is exponential in U, and so is sensitive to the step
            sweeps = if (quick) 64 else 10_000
            measure(compressibility)
        }
    }
}

println(runs.where("muFromHalfFilling" to 0).table(compressibility))
runs.plot(density, against = "muFromHalfFilling", by = "U").save("mott-plateau.png")
