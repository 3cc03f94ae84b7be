// How many sweeps do phonons take to forget their path? A run keeps only bins, so this drives the engine's chains itself.
import dqmc.engine.Chain
import dqmc.engine.FermionSimulation
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.*
import dqmc.engine.observable.*

val (length, count) = if ("quick" in args) 2 to 200 else 8 to 3000
val square = Lattice.hypercubic(periodic, length, length)
val byOscillator = Probe(Phonons(), Timing.EQUAL)
val byBond = Probe(BondEnergies(), Timing.EQUAL)

// g^2/omega is the same at both frequencies.
val cases = listOf(1.0, 0.1).flatMap { w ->
    listOf("holstein" to Holstein(sqrt(w), w), "ssh on bonds" to Ssh(sqrt(0.1 * w), w, false), "ssh on sites" to Ssh(sqrt(0.05 * w), w, true))
        .map { (name, phonons) -> Triple(name, w, FermionModel.of(square, phonons)) }
}

/** For each sweep: the sum of X^2, the square of the staggered X of one kind of oscillator, and the kinetic energy. */
fun series(model: FermionModel): List<DoubleArray> {
    val simulation = FermionSimulation(model, TimeGrid.withStep(4.0, 0.1), Algorithm.DEFAULT, listOf(byOscillator, byBond))
    val chain = Chain(simulation, 200, 1, 0)
    val (x, k) = listOf(byOscillator, byBond).map(simulation::column)
    val oscillators = Phonons().size(model).floorDiv(3)
    val totals = (0..count).map { sweeps ->
        val result = chain.run(sweeps.toLong())
        (0..<result.bins()).map(result::sum).fold(DoubleArray(simulation.width())) { a, b -> DoubleArray(a.size) { a[it] + b[it] } }
    }
    fun each(value: ((Int) -> Double) -> Double) = totals.zipWithNext { a, b -> value { b[it] - a[it] } }.toDoubleArray()
    return listOf(
        each { column -> (0..<oscillators).sumOf { column(x + oscillators + it) } },
        each { column -> (0..<square.sites()).sumOf { column(x + it) * cos(PI * (it + it.floorDiv(length))) }.pow(2) },
        each { column -> column(k) + column(k + 1) },
    )
}

val analyses = cases.parallelStream().map { (_, _, model) -> series(model).map(dqmc.analysis.Binning::of) }.toList()
val rows = cases.zip(analyses) { (name, w), all -> listOf(name, w) + all.map { "%.1f".format(it.autocorrelationTime) } }
println(table(listOf("model", "omega", "X^2", "staggered X, squared", "kinetic energy"), rows))
analyses.last().first().plot().save("phonon-moves.png")
