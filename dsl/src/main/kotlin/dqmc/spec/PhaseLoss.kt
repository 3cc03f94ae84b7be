package dqmc.spec

import dqmc.engine.internal.hopping.MeanField
import kotlin.math.abs
import kotlin.math.exp
import kotlin.math.hypot
import kotlin.math.ln1p

/** An imaginary field lowers the variance by about e^(depth/8), and a mean phase p raises it by 1/p². */
private const val DEPTH_FOR_EACH_LOSS = 16

/** A mean phase below e^(−2.5) would take more than the default sweeps to measure well. */
private const val LARGEST_LOSS = 2.5

/** Whether the imaginary field of U gains more than its phase costs. */
internal fun RunSpec.hasMildPhase(): Boolean {
    val u = system.onSite.distinct().singleOrNull() ?: return false
    val hasFixedMu = electrons == null && filling == null
    val isClean = flavors == 2 && system.siteEnergy == null && decoupling.squares().isEmpty() && !decoupling.isComplex
    // An exchange of particles and holes for one spin turns U > 0 into U < 0, and swaps μ − U/2 with the Zeeman field.
    val mapsToAttraction = u < 0 || fermions.withMu(system.halfFillingShift).isHalfFilledBySymmetry
    if (!(hasFixedMu && isClean && mapsToAttraction)) return false
    val levels = MeanField.levels(fermions, 0, 0.0).values.let { all -> all.map { it - all.average() } }
    val (shifted, field) = mu - system.halfFillingShift to system.zeeman
    val loss = if (u < 0) phaseLoss(levels, -u, beta, shifted, field) else phaseLoss(levels, u, beta, field, shifted)
    return loss < minOf(depths(if (u < 0) -1 else 1).max() / DEPTH_FOR_EACH_LOSS, LARGEST_LOSS)
}

/**
 * An estimate of −ln⟨phase⟩ for the imaginary field of an [attraction] in a Zeeman [field] h. By the Cauchy–Schwarz
 * inequality, ⟨phase⟩ ≥ Z(μ)/√(Z(μ + h) Z(μ − h)), where each Z has no field. For Z, pairs fill the [levels] of the
 * hopping, narrowed so that the first pair enters at its energy on a chain, −√(U² + 4W²) for a half bandwidth W.
 */
internal fun phaseLoss(levels: List<Double>, attraction: Double, beta: Double, mu: Double, field: Double): Double {
    val width = levels.maxOf(::abs)
    val narrowing = if (width == 0.0) 0.0 else (hypot(attraction, 2 * width) - attraction) / (2 * width)
    fun logZ(at: Double): Double = levels.sumOf { level ->
        (2 * beta * (at - narrowing * level)).let { maxOf(it, 0.0) + ln1p(exp(-abs(it))) }
    }
    return (logZ(mu + field) + logZ(mu - field)) / 2 - logZ(mu)
}
