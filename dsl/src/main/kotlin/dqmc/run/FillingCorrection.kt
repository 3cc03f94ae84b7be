package dqmc.run

import dqmc.analysis.Estimate
import dqmc.spec.Measurement
import kotlin.math.abs

/**
 * Moves every average from the tuned μ, which has an error of its own, to the μ of the filling: A + ε ∂A/∂(βμ), with ε
 * = (N* − N)/(∂N/∂(βμ)).
 */
internal class FillingCorrection
private constructor(
    private val sampled: Sampled,
    /** ε. */
    val step: Estimate,
    /** The density that was sampled. */
    val reached: Estimate,
    /** ∂n/∂(βμ). */
    private val slope: Estimate,
) {
    fun of(measurement: Measurement, first: Int, weights: DoubleArray): Estimate =
        sampled.response(sampled.simulation.setup().chargeResponseOffset(), measurement, first, weights).times(step)

    /** The further correction that keeps the filling when the response at this [offset] is added to all averages. */
    fun against(offset: Int): FillingCorrection {
        val shift = sampled.response(offset, Sampled.OCCUPATIONS, 0, perSite(sampled))
        return FillingCorrection(sampled, shift.div(slope).unaryMinus(), reached.plus(shift), slope)
    }

    /** Whether the next order, about ε/2 times the correction, stays within half an error bar. */
    val isLinear: Boolean
        get() = abs(step.mean * (reached.mean - checkNotNull(sampled.spec.filling))) <= reached.error + 1e-6

    companion object {
        /** n(μ) can bend within a change of the temperature's size. */
        private const val LONGEST_STEP = 0.5
        private const val CLEAR_SLOPE = 4

        private fun perSite(sampled: Sampled) =
            sampled.electrons(1).let { all -> DoubleArray(all.size) { all[it] / sampled.spec.fermions.sites() } }

        /** Null where there is none to make, or none can be trusted, as on a plateau. */
        fun of(sampled: Sampled): FillingCorrection? {
            val filling =
                sampled.spec.filling?.takeIf { sampled.simulation.setup().responses.aboutDensity().isPresent }
                    ?: return null
            val perSite = perSite(sampled)
            val reached = sampled.sum(Sampled.OCCUPATIONS, 0, perSite)
            val slope =
                sampled.response(sampled.simulation.setup().chargeResponseOffset(), Sampled.OCCUPATIONS, 0, perSite)
            val step = reached.minus(filling).div(slope).unaryMinus()
            return FillingCorrection(sampled, step, reached, slope).takeIf {
                slope.mean > CLEAR_SLOPE * slope.error && abs(step.mean) < LONGEST_STEP
            }
        }
    }
}
