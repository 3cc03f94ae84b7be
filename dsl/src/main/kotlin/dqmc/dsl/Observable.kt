package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.FermionModel
import dqmc.engine.observable.Timing
import dqmc.spec.Measurement
import dqmc.spec.ModelKind
import dqmc.spec.RunSpec

/** Something to [measure][ModelBuilder.measure], and to read with `run[observable]` as a [T]. */
public open class Observable<out T> internal constructor(internal val recipe: Recipe<T>) {
    public val name: String
        get() = recipe.name

    public val definition: String
        get() = recipe.definition

    /** The raw averages that this observable reads, found by a dry run, which also refuses what makes no sense. */
    internal fun needs(spec: RunSpec): Set<Measurement> = dryRun(spec).let { it.used + it.spare }

    internal fun dryRun(spec: RunSpec): Reader = Reader(spec, name, null).also { recipe.read(it) }

    internal fun ensureMeasuredIn(spec: RunSpec) =
        ensure(spec.measurements.containsAll(explaining { needs(spec) })) {
            "$name was not measured; add measure($name) to the run"
        }

    override fun toString(): String = name
}

internal class Recipe<out T>(val name: String, val definition: String, val read: Reader.() -> T)

/** The raw averages of a finished run or an exact solution. Asking for one waits for it. */
internal interface Averages {
    val sign: Estimate

    /** Σ_k weights(k) · value(first + k) of a measurement. */
    fun sum(measurement: Measurement, first: Int, weights: DoubleArray): Estimate

    /** The plain mean of a column of a classical model. */
    fun column(index: Int): Estimate
}

/** What a recipe sees. Without [averages] it only records what is asked for. */
internal class Reader(val spec: RunSpec, val observable: String, private val averages: Averages?) {
    val used: MutableSet<Measurement> = linkedSetOf()

    /** Measured along with the others, for a script that reads a component. */
    val spare: MutableSet<Measurement> = linkedSetOf()

    val lattice: Lattice
        get() = spec.lattice.built

    val sites: Int
        get() = lattice.sites()

    val model: FermionModel
        get() = spec.fermions

    val sign: Estimate
        get() = averages?.sign ?: PLACEHOLDER

    /** Spares a dry run a long computation; the channels that it needs must exist already. */
    fun costly(compute: () -> Estimate): Estimate = if (averages == null) PLACEHOLDER else compute()

    fun column(index: Int): Estimate = averages?.column(index) ?: PLACEHOLDER

    /** A linear combination of measurements of one shape. */
    fun channel(terms: List<Pair<Measurement, Double>>, layer: Layer = Layer.ELECTRONS): Channel {
        ensure(spec.model != ModelKind.ISING) { "$observable is an observable of electrons, not of ising" }
        ensure(spec.electrons == null || terms.all { it.first.timing == Timing.EQUAL }) {
            "groundState does not support $observable, which needs unequal times; use a low temperature"
        }
        terms.mapTo(used) { it.first }
        val quantity = terms.first().first.quantity
        val size = terms.first().first.probe.quantity().size(model)
        val whole =
            Channel(size) { point, first, weights ->
                if (averages == null) PLACEHOLDER
                else
                    terms
                        .map { (measurement, factor) ->
                            averages.sum(measurement, point * size + first, weights) * factor
                        }
                        .sum()
            }
        if (spec.model != ModelKind.KONDO) return whole
        val map = LayerMap(spec, quantity, layer)
        return Channel(map.entries.size) { point, first, weights ->
            val start = map.entries[first]
            val spread = DoubleArray(map.entries[first + weights.lastIndex] - start + 1)
            weights.forEachIndexed { k, weight -> spread[map.entries[first + k] - start] = map.factor * weight }
            whole.sum(spread, point, start)
        }
    }

    fun channel(measurement: Measurement): Channel = channel(listOf(measurement to 1.0))

    private companion object {
        val PLACEHOLDER: Estimate = Estimate.exact(1.0)
    }
}

/** [size] raw averages at each point in time or frequency. */
internal class Channel(val size: Int, private val read: (point: Int, first: Int, weights: DoubleArray) -> Estimate) {
    fun sum(weights: DoubleArray, point: Int = 0, first: Int = 0): Estimate = read(point, first, weights)

    fun total(point: Int = 0): Estimate = sum(DoubleArray(size) { 1.0 }, point)

    fun entry(index: Int, point: Int = 0): Estimate = sum(doubleArrayOf(1.0), point, index)
}
