// Which field of U gives an error bar sooner? The price of a value is its variance over seeds times the time of a run.
val quick = "quick" in args

class Case(val name: String, val settings: HubbardBuilder.() -> Unit)

fun attractive(u: Int, doping: Double, b: Int) = Case("U = $u, beta = $b") { U = u; muFromHalfFilling = doping; beta = b }

val cases =
    listOf(
        attractive(-2, -0.6, 2),
        attractive(-2, -0.6, 8),
        attractive(-4, -0.4, 1),
        attractive(-4, -0.4, 4),
        attractive(-4, -0.4, 8),
        attractive(-8, -0.2, 2),
        attractive(-8, -0.2, 8),
        Case("U = -4, beta = 4, one flux quantum") { U = -4; muFromHalfFilling = -0.4; beta = 4; fluxQuanta = 1 },
        Case("U = -4, ground state of 26") { U = -4; groundState(if (quick) 2 else 26, 4) },
        Case("U = 4, beta = 8, half filled") { U = 4; beta = 8 },
        Case("U = 8, beta = 8, half filled") { U = 8; beta = 8 },
        Case("U = 4, beta = 8, zeeman = 0.4") { U = 4; beta = 8; zeeman = 0.4 },
    )

val values =
    mapOf<String, (Run) -> Estimate>(
        "density or magnetization" to { if (it.U < 0) it[density] else it[magnetization] },
        "energy" to { it[energy] },
        "pairing" to { it[pairing(sWave)] },
        "S(pi, pi)" to { it[spinStructure].at(PI, PI) },
    )

fun seeds(case: Case, isImaginary: Boolean) =
    (1..if (quick) 2 else 24).map { k ->
        hubbard {
            lattice(if (quick) 2 else 6, if (quick) 2 else 6); dtau = 0.1
            case.settings(this)
            channel = if (isImaginary == U.toDouble() < 0) spin else charge
            chains = 1; sweeps = if (quick) 20 else 600; warmup = if (quick) 5 else 200; seed = k
            measure(pairing(sWave), spinStructure)
        }
    }

fun price(runs: List<Run>, value: (Run) -> Estimate): Double {
    val means = runs.map { value(it).mean }
    return means.map { (it - means.average()).pow(2) }.average() * runs.map { it.seconds }.sorted()[runs.size / 2]
}

// The first runs of each kind pay for the JVM's warm-up, so these are not counted.
listOf(false, true).flatMap { seeds(attractive(-3, -0.5, 6), it) }.forEach { it[energy] }

val runs = cases.map { seeds(it, false) to seeds(it, true) }
val gains = runs.map { (real, imaginary) -> values.values.map { price(real, it) / price(imaginary, it) } }

println("The price with the real field over that with the imaginary one")
println(table(listOf("case") + values.keys, cases.zip(gains) { case, row -> listOf(case.name) + row.map { if (it.isNaN()) "fixed" else "%.2g".format(it) } }))
val byDepth = runs.zip(gains).take(7).map { (pair, row) -> pair.first[0].run { beta * U * U / (4 - U) } to row }.sortedBy { it.first }
values.keys.foldIndexed(Plot.of("depth of the doped attractive model", "log10 of the gain")) { k, plot, name ->
    plot.line(name, byDepth.map { it.first }, byDepth.map { log10(it.second[k]) })
}.save("channels.png")
