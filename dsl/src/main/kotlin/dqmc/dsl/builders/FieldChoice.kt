package dqmc.dsl

import dqmc.engine.internal.term.Term
import dqmc.engine.model.Algorithm
import dqmc.spec.RunSpec
import dqmc.spec.depths

/** From this depth on, an imaginary field of U gives the smaller error bars, and further on the real one freezes. */
private const val DEEP = 8

/**
 * Chooses the fields of U and V, of which the first may be [wanted]: one without a sign problem first, then one that
 * does not freeze, then the least noisy.
 */
internal fun RunSpec.withFields(wanted: Algorithm.Channel?): RunSpec {
    val bonds = withBondFields()
    val channel = wanted ?: bonds.preferredChannel() ?: return bonds
    val chosen = bonds.copy(algorithm = bonds.algorithm.copy(channel = channel))
    return if (chosen.decoupling.onSiteCouplings().any { it.isImaginary }) chosen else bonds
}

private val RunSpec.choosesFields: Boolean
    get() = revision >= 3 && walkers == null && !hasLocalSpins

private fun RunSpec.withBondFields(): RunSpec {
    if (!choosesFields || !fermions.potential().has(Term.Densities::class.java)) return this
    val imaginary = copy(algorithm = algorithm.copy(imaginaryBonds = true))
    return if (imaginary.decoupling.isSignFree && !decoupling.isSignFree) imaginary else this
}

/** Null for the real one. */
private fun RunSpec.preferredChannel(): Algorithm.Channel? {
    if (!choosesFields || electrons != null) return null
    val real = decoupling.onSiteCouplings().singleOrNull() ?: return null
    val other = if (real.isCharge) Algorithm.Channel.SPIN else Algorithm.Channel.CHARGE
    val isPinned =
        if (real.isCharge) filling == null && fermions.symmetricMu().orElse(Double.NaN) == mu
        else fermions.hasSpinMirror()
    return other.takeIf {
        !isPinned &&
            depths(if (real.isCharge) -1 else 1).max() >= DEEP &&
            copy(algorithm = algorithm.copy(channel = other)).decoupling.isSignFree
    }
}
