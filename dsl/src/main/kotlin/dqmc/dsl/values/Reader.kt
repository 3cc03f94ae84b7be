package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.FermionModel
import dqmc.engine.observable.Timing
import dqmc.run.Averages
import dqmc.spec.Measurement
import dqmc.spec.RunSpec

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

    /** A linear combination of measurements of one shape. Without a [layer] it spans all sites of the engine. */
    fun channel(terms: List<Pair<Measurement, Double>>, layer: Layer? = Layer.ELECTRONS): Channel {
        ensure(!spec.isClassical) { "$observable is an observable of electrons, not of ${spec.model}" }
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
        if (layer == null || !spec.hasLocalSpins) return whole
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

internal fun <T> Reader.read(observable: Observable<T>): T = observable.recipe.read(this)
