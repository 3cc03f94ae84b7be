// At which fillings is the sign problem worst? Figure 1 of dos Santos (2003), at U = 4.
val quick = "quick" in args

val systems = listOf(listOf(4, 4) to 6, listOf(4, 4) to 8, listOf(4, 4) to 10, listOf(6, 6) to 6, listOf(8, 8) to 6, listOf(4, 4, 4) to 7)
val potentials = if (quick) listOf(-1.8, 0.0) else listOf(-4.0, -3.4, -3.0, -2.6, -2.2, -1.8, -1.5, -1.3, -1.1, -0.9, -0.7, -0.5, -0.3, 0.0)

val curves = systems.associate { (size, b) ->
    "${size.joinToString("x")}, beta = $b" to potentials.map { shift ->
        hubbard {
            lattice(*size.toIntArray()); U = 4; beta = b; dtau = 0.125; muFromHalfFilling = shift
            warmup = if (quick) 10 else 100
            sweeps = if (quick) 64 else if (size == listOf(4, 4)) 8000 else 2400
        }
    }
}

// Where the sign vanishes, the density is not known either.
val known = curves.mapValues { (_, runs) -> runs.filter { it[averageSign].mean > 4 * it[averageSign].error } }
val rows = curves.map { (name, runs) ->
    val worst = runs.minBy { it[averageSign].mean }
    val shell = known.getValue(name).minBy { abs(it[density].mean - 0.625) }
    listOf(name, worst[averageSign], worst.muFromHalfFilling, shell[averageSign], shell[density])
}
println(table(listOf("system", "lowest sign", "at muFromHalfFilling", "sign nearest n = 0.625", "at n"), rows))

val plots = known.entries.chunked(3) { three ->
    three.fold(Plot.of($$"$⟨n⟩$", "⟨sign⟩")) { plot, (name, runs) -> plot.joinedPoints(name, runs.map { it[density].mean }, runs.map { it[averageSign] }) }
}
panels(plots[0], plots[1]).save("sign-against-filling.png")
