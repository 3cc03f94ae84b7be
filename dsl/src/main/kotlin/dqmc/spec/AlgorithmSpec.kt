package dqmc.spec

import dqmc.engine.model.Algorithm
import kotlinx.serialization.Serializable

@Serializable
internal data class AlgorithmSpec(
    val acceptance: Algorithm.Acceptance = Algorithm.Acceptance.METROPOLIS,
    val auxiliaryField: Algorithm.AuxiliaryField = Algorithm.AuxiliaryField.DISCRETE,
    val kinetic: Algorithm.Kinetic = Algorithm.Kinetic.EXACT,
    val stabilization: Algorithm.Stabilization = Algorithm.Stabilization.DECOMPOSITION,
    val blockSlices: Int? = null,
    val globalMoves: Int? = null,
    val maxDrift: Double? = null,
    /** Set only where it makes some field of U imaginary. */
    val channel: Algorithm.Channel? = null,
    val imaginaryBonds: Boolean = false,
) {
    fun build(): Algorithm =
        Algorithm.DEFAULT.with(acceptance)
            .with(auxiliaryField)
            .with(kinetic)
            .with(stabilization)
            .withBlockSlices(blockSlices ?: Algorithm.AUTOMATIC)
            .withGlobalMoves(globalMoves ?: Algorithm.AUTOMATIC)
            .withMaxDrift(maxDrift ?: Algorithm.DEFAULT.maxDrift())
            .withImaginaryBonds(imaginaryBonds)
            .let { real -> channel?.let(real::with) ?: real }
}
