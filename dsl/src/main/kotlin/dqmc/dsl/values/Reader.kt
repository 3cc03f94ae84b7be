package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.internal.support.Feature
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.FermionModel
import dqmc.engine.observable.Grouping
import dqmc.engine.observable.SiteCorrelation.Kind
import dqmc.engine.observable.Timing
import dqmc.run.Averages
import dqmc.run.Gallery
import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec
import dqmc.spec.RegionSpec
import dqmc.spec.RunSpec
import dqmc.spec.changes
import dqmc.text.Refusal

/**
 * What a recipe sees. Without [averages] it only records what is asked for.
 *
 * @property spare measured along with the others, for a script that reads a component
 * @property isImaginary whether its channels give imaginary parts
 */
internal class Reader(
    val spec: RunSpec,
    val observable: String,
    private val averages: Averages?,
    val used: MutableSet<Measurement> = linkedSetOf(),
    val spare: MutableSet<Measurement> = linkedSetOf(),
    val isImaginary: Boolean = false,
    val regions: MutableSet<RegionSpec> = linkedSetOf(),
) {
    val imaginary: Reader
        get() = Reader(spec, observable, averages, used, spare, isImaginary = true, regions)

    /** For a table that is made from others. */
    fun renamed(name: String): Reader = Reader(spec, name, averages, used, spare, isImaginary, regions)

    val mu: Estimate
        get() = averages?.uncertainMu ?: Estimate.exact(spec.mu)

    val mixedEnergy: Estimate?
        get() = averages?.mixedEnergy

    val solvesAll: Boolean = averages?.hasAll == true

    /** Whether a description that is complete has left one of these out. */
    fun lacks(measurements: List<Measurement>): Boolean = !solvesAll && !spec.measurements.containsAll(measurements)

    fun renyiEntropy(region: RegionSpec): Estimate {
        ensure(!spec.isClassical) { "$observable is an observable of electrons, not of ${spec.system.model.name}" }
        regions += region
        return if (averages == null) PLACEHOLDER
        else
            averages.renyiEntropy(region)
                ?: throw UndefinedException(
                    "$observable was not measured, or its steps are not finished; add measure($observable) to the run"
                )
    }

    val lattice: Lattice = spec.lattice.built
    val sites: Int = lattice.sites()

    val model: FermionModel
        get() = spec.fermions

    val sign: Estimate
        get() = averages?.sign ?: PLACEHOLDER

    /** Refuses the observable unless the ensemble takes this feature, of which [which] tells. */
    fun needs(feature: Feature, which: String = "needs a temperature") =
        spec.ensemble.support.let {
            ensure(feature in it.features()) { "${it.name()} does not support $observable, which $which" }
        }

    /** Spares a dry run a long computation; the channels that it needs must exist already. */
    fun costly(compute: () -> Estimate): Estimate = if (averages == null) PLACEHOLDER else compute()

    /** A broad histogram whose copies do not overlap has no columns. */
    fun column(index: Int): Estimate =
        try {
            averages?.column(index) ?: PLACEHOLDER
        } catch (gap: Refusal) {
            throw UndefinedException(gap.message.orEmpty(), gap)
        }

    /** A linear combination of measurements of one shape. Without a [layer] it spans all sites of the engine. */
    fun channel(terms: List<Pair<Measurement, Double>>, layer: Layer? = Layer.ELECTRONS): Channel {
        ensure(!spec.isClassical) { "$observable is an observable of electrons, not of ${spec.system.model.name}" }
        if (terms.any { it.first.timing.isIntegral })
            needs(Feature.INTEGRALS, "integrates over all of tau; use .inTau with tauMax, or a low temperature")
        ensure(spec.ground?.tauSlices != 0 || terms.all { it.first.timing == Timing.EQUAL }) {
            "$observable needs unequal times, so tell groundState how far; write tauMax = 4, for example"
        }
        ensure(spec.flavors > 1 || terms.none { needsSpins(it.first.quantity) }) {
            "$observable needs two spins, but flavors = 1"
        }
        terms.filter { it.first.timing != Timing.EQUAL }.forEach { checkKeepsNumbers(it.first.quantity) }
        terms.mapTo(used) { it.first }
        val quantity = terms.first().first.quantity
        val size = terms.first().first.probe.quantity().size(model)
        val isComplex = terms.first().first.probe.quantity().isComplex(model)
        val whole =
            Channel(quantity, size, isComplex, isImaginary) { point, first, weights, imaginary ->
                terms
                    .map { (measurement, factor) ->
                        val start =
                            (point + if (imaginary) measurement.timing.points(spec.ensemble.span) else 0) * size + first
                        averages
                            ?.sum(measurement, start, weights)
                            ?.times(if (imaginary && isTimeReversed(measurement)) -factor else factor) ?: PLACEHOLDER
                    }
                    .let { if (averages == null) PLACEHOLDER else it.sum() }
            }
        if (layer == null || !spec.system.hasLocalSpins) return whole
        val map = LayerMap(spec, quantity, layer)
        return Channel(quantity, map.entries.size, isComplex, isImaginary) { point, first, weights, imaginary ->
            val start = map.entries[first]
            val spread = DoubleArray(map.entries[first + weights.lastIndex] - start + 1)
            weights.forEachIndexed { k, weight -> spread[map.entries[first + k] - start] = map.factor * weight }
            whole.part(spread, point, start, imaginary)
        }
    }

    /** A function of τ that leaves the ensemble has neither its period nor its spectral form. */
    private fun checkKeepsNumbers(quantity: QuantitySpec) {
        val fixed = spec.canonical ?: return
        ensure(
            quantity.changes(bySite = false).all { it.charge == 0 && (it.spin == 0 || fixed.polarization == null) }
        ) {
            "canonical does not support $observable, which changes the fixed numbers for a time tau; " +
                "use a value at equal times, or for spins the Z component"
        }
    }

    /** The pictures, of each step of an extrapolated run. Asking for them waits. */
    val galleries: List<Gallery>
        get() = averages?.galleries.orEmpty()

    private fun needsSpins(quantity: QuantitySpec) =
        quantity is QuantitySpec.Pairs || quantity is QuantitySpec.Sites && quantity.kind.isSpin

    /** Under opposite twists, spin down has the momenta −k, and so enters a table of electrons time-reversed. */
    private fun isTimeReversed(measurement: Measurement) =
        spec.system.oppositePhases &&
            spec.lattice.twist.isNotEmpty() &&
            measurement.quantity.let { (it as? QuantitySpec.Hole)?.green ?: it } ==
                QuantitySpec.Sites(Kind.GREEN_DOWN, Grouping.DISPLACEMENT)

    fun channel(measurement: Measurement): Channel = channel(listOf(measurement to 1.0))

    private companion object {
        val PLACEHOLDER: Estimate = Estimate.exact(1.0)
    }
}

internal fun <T> Reader.read(observable: Observable<T>): T =
    observable.recipe(this).withSymbol { Symbols.observable(observable.name, it) }
