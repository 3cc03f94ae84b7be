package dqmc.spec

import dqmc.engine.internal.decoupling.Coupling
import dqmc.engine.internal.term.Term
import dqmc.engine.model.Algorithm
import kotlin.math.abs
import kotlin.math.sqrt

/** The on-site attraction (for [sign] −1) or repulsion (+1) that the real field of each site stands for. */
private fun RunSpec.fieldStrengths(sign: Int): List<Double> {
    val potential = fermions.potential()
    val u = DoubleArray(fermions.sites(), potential::onSite)
    val holstein = potential.of(Term.Vibration::class.java).find { it.kind() == Term.Vibration.Kind.HOLSTEIN }
    val attraction = holstein?.run { 2 * g() * g() / omega() } ?: 0.0
    val isImaginary =
        if (sign < 0) algorithm.channel == Algorithm.Channel.SPIN
        else algorithm.channel == Algorithm.Channel.CHARGE || flavors != 2
    return u.map { (if (isImaginary) 0.0 else (sign * it).coerceAtLeast(0.0)) + if (sign < 0) attraction else 0.0 }
}

/**
 * How firmly the field of each site holds its charge (for [sign] −1) or its spin (+1) over the whole of β: βU²/(|U| +
 * Σ_j |t_ij|).
 */
internal fun RunSpec.depths(sign: Int): List<Double> =
    fieldStrengths(sign).zip(fermions.hoppingStrength().asList()) { u, hopping ->
        if (u == 0.0) 0.0 else beta * u * u / (u + hopping)
    }

/** |U| over Σ_j |t_ij|, from which on the hopping no longer stirs a site's field. */
private const val FROZEN_RATIO = 1.25

/** The best share of z rises from 0 over these ranges of β√(|U| Σt) and of the depth, in a scan of 6×6 with U ≤ 8. */
private val COLDNESS_FOR_Z = 6.0..56.0
private val DEPTH_FOR_Z = 8.0..28.0

private fun ClosedRange<Double>.shareAt(value: Double) = (value - start) / (endInclusive - start)

/** From here on, many such sites hold an ordered pattern against the global moves. */
private const val FROZEN_DEPTH = 25

/** From here on, the error bars of an exchange at equal times are too small, and a spin's z component is better. */
internal const val STIFF_DEPTH: Int = 15

/** From here on, the transverse part of a spin dot product has tails that its error bar can miss. */
private const val TAILED_DEPTH = 10

/** The sites that hold it so firmly that even an exchange at equal times rests on rare paths. */
internal fun RunSpec.frozenSites(sign: Int, depth: Int = FROZEN_DEPTH): Set<Int> {
    if (isClassical) return emptySet()
    val (strengths, depths) = fieldStrengths(sign) to depths(sign)
    val hopping = fermions.hoppingStrength()
    return hopping.indices
        .filter {
            (sign > 0 && algorithm.channel == null && fermions.potential().isLocalSpin(it)) ||
                (strengths[it] > FROZEN_RATIO * hopping[it] && depths[it] > depth)
        }
        .toSet()
}

/** Whether a real field changes some charges or spins so slowly that their error bars suffer. */
internal val RunSpec.hasSlowField: Boolean
    get() = frozenSites(-1, STIFF_DEPTH).isNotEmpty() || frozenSites(1, TAILED_DEPTH).isNotEmpty()

/**
 * Where spin rotations are a symmetry, any mean of the z and x components gives a dot product of spins. This is the
 * share of z in the least noisy one; null for the plain sum. A real field follows m_z. That makes z the noisy component
 * at a high temperature, while x rests on rare paths over a long τ, and with frozen moments at any τ.
 */
internal fun RunSpec.shareOfZ(isEqualTime: Boolean): Double? {
    if (!system.isIsotropic || hasAxis) return null
    val stiff = frozenSites(1, if (conventions.readsWarmSpinsAlongZ) TAILED_DEPTH else STIFF_DEPTH)
    if (!isEqualTime || conventions.readsStiffSpinsAlongZ && stiff.isNotEmpty()) return 1.0
    val hasOnlySpinField =
        decoupling.onSiteCouplings() == setOf(Coupling.REAL_SPIN) &&
            decoupling.squares().isEmpty() &&
            decoupling.longRange.isEmpty
    val isThermal = ground == null && constrained == null
    return if (conventions.lowersNoise && hasOnlySpinField && isThermal) quietestShareOfZ() else null
}

/** A fixed S_z gives an axis, whatever the Hamiltonian, unless the spin is at most ½. So may a trial state. */
private val RunSpec.hasAxis: Boolean
    get() = abs(ground?.polarization ?: 0) > 1 || ground?.trial != null || isWalk || canonical?.polarization != null

private fun RunSpec.quietestShareOfZ(): Double? {
    val coldness =
        beta * fieldStrengths(1).zip(fermions.hoppingStrength().asList()) { u, hopping -> sqrt(u * hopping) }.max()
    return maxOf(COLDNESS_FOR_Z.shareAt(coldness), DEPTH_FOR_Z.shareAt(depths(1).max())).coerceAtLeast(0.0).takeIf {
        it < 1.0 / 3
    }
}

/** Whether a spin rotation stands in for the x and y components, which stiff moments leave to rare paths. */
internal val RunSpec.readsTransverseFromZ: Boolean
    get() = conventions.avoidsRarePaths && !system.hasLocalSpins && shareOfZ(isEqualTime = true) == 1.0

private val RunSpec.hasPlainFields: Boolean
    get() = system.added == null && decoupling.oscillators().isEmpty && decoupling.longRange.isEmpty

/**
 * The channel that would make the real field of U imaginary, unless that worsens the sign by much. A phase problem that
 * only the hopping brings to an attraction is milder with it.
 */
internal fun RunSpec.imaginaryChannel(): Algorithm.Channel? {
    val real =
        decoupling.onSiteCouplings().singleOrNull()?.takeIf { !it.isImaginary && constrained == null } ?: return null
    val other = if (real.isCharge) Algorithm.Channel.SPIN else Algorithm.Channel.CHARGE
    val isPlainAttraction = real.isCharge && system.zeeman == 0.0 && electrons == null && decoupling.squares().isEmpty()
    return other.takeIf {
        hasPlainFields && (isPlainAttraction || system.hasLocalSpins) ||
            with(algorithm.copy(channel = other)).decoupling.isSignFree ||
            conventions.avoidsRarePaths && hasPlainFields && hasMildPhase()
    }
}

/** Whether U > 0 has its imaginary field where it could have the real one, whose sign is better when doped. */
internal val RunSpec.hasImaginaryRepulsion: Boolean
    get() = flavors == 2 && algorithm.channel == Algorithm.Channel.CHARGE && system.onSite.any { it > 0 }

/** A warning, of the form "cause; remedy", with the imaginary field as its first remedy if that is one. */
internal fun RunSpec.withChannelAdvice(warning: String): String =
    imaginaryChannel()?.let { warning.replaceFirst("; ", "; set channel = ${it.name.lowercase()}, or ") } ?: warning

/** The energy that sets the default time step: |U|, or what stands for it in the other terms. */
internal fun RunSpec.strongestCoupling(): Double {
    val potential = fermions.potential()
    val ofFlavors = if (flavors == 2) emptyList() else potential.of(Term.Densities::class.java).map { it.v() * flavors }
    val ofAdded =
        potential.added.squares.map { it.energy() } +
            listOfNotNull(system.isingSpins?.largestEnergy()) +
            system.coulomb.map { it * flavors } +
            potential.added.densities.map { it.strength() * flavors }
    return (system.onSite.map { it * (flavors - 1) } +
            potential.of(Term.Exchange::class.java).map { it.coupling() } +
            ofFlavors +
            ofAdded)
        .maxOf(::abs)
}
