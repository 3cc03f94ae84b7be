package dqmc.run

import dqmc.analysis.Bins
import dqmc.analysis.Estimate
import dqmc.engine.FermionSimulation
import dqmc.engine.observable.Timing
import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec
import dqmc.spec.RunSpec

/** The averages as the chains sampled them, before any correction. */
internal class Sampled(val spec: RunSpec, val bins: Bins, override val mu: Double) : Averages {
    val simulation: FermionSimulation by lazy { spec.fermionSimulation() }

    private val symmetries = SymmetryAverage(spec)

    override val sign: Estimate by lazy { bins.mean(FermionSimulation.SIGN) }
    private val weight: Estimate by lazy { bins.mean(FermionSimulation.WEIGHT) }
    private val displacedWeight: Estimate by lazy { bins.mean(FermionSimulation.DISPLACED_WEIGHT) }

    fun columnOf(measurement: Measurement): Int = simulation.column(measurement.probe)

    private fun weightOf(measurement: Measurement) = if (measurement.timing == Timing.EQUAL) weight else displacedWeight

    override fun sum(measurement: Measurement, first: Int, weights: DoubleArray): Estimate =
        mean(0, measurement, first, weights).div(weightOf(measurement))

    private fun mean(offset: Int, measurement: Measurement, first: Int, weights: DoubleArray) =
        symmetries.of(measurement, first, weights) { start, spread ->
            bins.mean(offset + columnOf(measurement) + start, spread)
        }

    /** The derivative of a [sum] that the block of columns at this [offset] holds: (A/w)′ = (A′ − w′ A/w)/w. */
    fun response(offset: Int, measurement: Measurement, first: Int, weights: DoubleArray): Estimate {
        val weightColumn =
            if (measurement.timing == Timing.EQUAL) FermionSimulation.WEIGHT else FermionSimulation.DISPLACED_WEIGHT
        val change = mean(offset, measurement, first, weights)
        return change
            .minus(bins.mean(offset + weightColumn).times(sum(measurement, first, weights)))
            .div(weightOf(measurement))
    }

    override fun column(index: Int): Estimate = bins.mean(index)

    /** The weights of [OCCUPATIONS] that give N↑ + [downFactor] N↓. */
    fun electrons(downFactor: Int): DoubleArray =
        spec.fermions.sites().let { sites -> DoubleArray(2 * sites) { if (it < sites) 1.0 else downFactor.toDouble() } }

    companion object {
        val OCCUPATIONS: Measurement = Measurement(QuantitySpec.SiteOccupations)
    }
}
