package dqmc.dsl

import dqmc.engine.model.Algorithm
import dqmc.engine.observable.SiteCorrelation.Kind
import dqmc.engine.observable.Timing
import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec
import dqmc.spec.RunSpec
import dqmc.spec.STIFF_DEPTH
import dqmc.spec.depths
import dqmc.spec.frozenSites
import dqmc.spec.imaginaryChannel

/** From this depth on, an imaginary field of U gives the smaller error bars, and further on the real one freezes. */
private const val DEEP = 8

/** On this many frozen sites, global moves no longer turn an ordered pattern over. */
private const val PATTERN_SITES = 16

/**
 * Chooses the fields of U and V, of which the first may be [wanted]: one without a sign problem first, then one that
 * does not freeze, then the least noisy.
 */
internal fun RunSpec.withFields(wanted: Algorithm.Channel?, observables: List<Observable<*>>): RunSpec {
    val bonds = withBondFields()
    val channel = wanted ?: bonds.preferredChannel() ?: bonds.channelForSpins(observables) ?: return bonds
    val chosen = bonds.copy(algorithm = bonds.algorithm.copy(channel = channel))
    return if (chosen.decoupling.onSiteCouplings().any { it.isImaginary }) chosen else bonds
}

private val RunSpec.choosesFields: Boolean
    get() = revision >= 3 && walkers == null

private fun RunSpec.withBondFields(): RunSpec {
    if (!choosesFields || !decoupling.hasDensityProducts()) return this
    val imaginary = copy(algorithm = algorithm.copy(imaginaryBonds = true))
    // The field of a repulsive U is imaginary beyond two flavors, and nothing would then hold a real one in check.
    val joinsU = flavors > 2 && onSite.all { it > 0 }
    return if (!decoupling.isSignFree && (joinsU || imaginary.decoupling.isSignFree)) imaginary else this
}

/**
 * Null for the real one. Where a symmetry pins the mean of what a real field follows, only a frozen pattern does harm.
 */
private fun RunSpec.preferredChannel(): Algorithm.Channel? {
    val isShallow = !hasLocalSpins && listOf(-1, 1).all { depths(it).max() < DEEP }
    val mayGain = choosesFields && electrons == null && !(isShallow && decoupling.isSignFree)
    return (if (mayGain) imaginaryChannel() else null)?.takeIf(::gainsFrom)
}

/**
 * A real field turns stiff moments toward z or away from it only slowly, and at unequal times no transverse estimator
 * makes up for that.
 */
private fun RunSpec.channelForSpins(observables: List<Observable<*>>): Algorithm.Channel? {
    val hasStiffMoments = revision >= 4 && choosesFields && !hasLocalSpins && frozenSites(1, STIFF_DEPTH).isNotEmpty()
    fun Measurement.followsSpins() = timing != Timing.EQUAL && (quantity as? QuantitySpec.Sites)?.kind == Kind.SPIN_Z
    return if (hasStiffMoments && observables.any { it.needs(this).any { need -> need.followsSpins() } })
        imaginaryChannel()
    else null
}

private fun RunSpec.gainsFrom(imaginary: Algorithm.Channel): Boolean {
    if (!decoupling.isSignFree && copy(algorithm = algorithm.copy(channel = imaginary)).decoupling.isSignFree)
        return true
    // Without spin rotations, the transverse exchange must be measured, which the real field leaves to rare paths.
    if (hasLocalSpins) return !isIsotropic
    val attracts = imaginary == Algorithm.Channel.SPIN
    val isPinned = if (attracts) isPinnedAtHalf else fermions.hasSpinMirror()
    val sign = if (attracts) -1 else 1
    return if (isPinned) frozenSites(sign).size >= PATTERN_SITES else depths(sign).max() >= DEEP
}
