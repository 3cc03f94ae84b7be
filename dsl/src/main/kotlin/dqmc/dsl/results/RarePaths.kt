package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.model.Operator
import dqmc.engine.observable.SiteCorrelation.Kind
import dqmc.engine.observable.Timing
import dqmc.spec.Measurement
import dqmc.spec.OperatorSpec
import dqmc.spec.QuantitySpec
import dqmc.spec.depths
import dqmc.spec.frozenSites
import dqmc.spec.withChannelAdvice
import dqmc.text.oneLine
import kotlin.math.abs
import kotlin.math.ln

/**
 * Estimators whose error bars cannot show what they miss. The real field of a site follows its charge (U < 0) or its
 * spin (U > 0). An operator that changes that needs fields that the chain hardly ever visits, so the estimator is
 * log-normal, with a variance that grows with the site's depth. A run reaches a depth in proportion to the logarithm of
 * its samples; the factors are where comparisons with exact begin to fail.
 */
internal class RarePaths(private val run: Run) {
    private val spec = run.spec

    /** What an operator adds to the charge and to N↑ − N↓, and where; null stands for every site. */
    private class Change(val charge: Int, val spin: Int, val sites: List<Int>? = null) {
        /** In what the field of an interaction of this sign follows. */
        fun size(sign: Int) = abs(if (sign < 0) charge else spin)
    }

    /** [values] has the estimate that stands for each observable. */
    fun warnings(values: Map<Observable<*>, Estimate?>): List<String> =
        values
            .flatMap { (observable, value) ->
                observable
                    .dryRun(spec)
                    .used
                    .mapNotNull { cause(it, value) }
                    .take(1)
                    .map { it to oneLine(observable.name) }
            }
            .groupBy({ it.first }, { it.second })
            .map { (cause, names) -> "${names.joinToString()}: ${spec.withChannelAdvice(cause)}" }

    private fun cause(measurement: Measurement, value: Estimate?): String? {
        if (measurement.timing == Timing.EQUAL) {
            return exchanged(measurement.quantity)?.let { if (it < 0) PAIR_EXCHANGE else SPIN_EXCHANGE }
        }
        val changes = changes(measurement.quantity) { listOf(it) }.filter { it.charge != 0 || it.spin != 0 }
        val hasDecayed = measurement.timing == Timing.SLICES && abs(value?.mean ?: 0.0) < DECAYED
        fun isBeyondReach(sign: Int) = changes.any {
            it.size(sign) >= 2 && depth(it, sign) * moments(sign) > PAIR_REACH
        }
        return when {
            isBeyondReach(-1) -> PAIRS
            isBeyondReach(1) || flipsLocalSpins(measurement.quantity) -> SPIN_FLIPS
            hasDecayed && changes.any { maxOf(depth(it, 1), depth(it, -1)) > SINGLE_REACH } -> TAILS
            else -> null
        }
    }

    private fun flipsLocalSpins(quantity: QuantitySpec) = spec.hasLocalSpins && exchanged(quantity) != null

    /** The sign of the interaction of a frozen site on which the quantity turns a moment over, or moves a pair. */
    private fun exchanged(quantity: QuantitySpec): Int? {
        val onSites = changes(quantity) { factors -> factors.groupBy { it.site() }.values }
        return listOf(-1, 1).find { sign ->
            val frozen = spec.frozenSites(sign)
            onSites.any { it.size(sign) >= 2 && (it.sites ?: frozen).any(frozen::contains) } && moments(sign) > DECAYED
        }
    }

    /** The share of the sites that can hold a moment (U > 0), or be empty or full (U < 0). */
    private fun moments(sign: Int) =
        if (spec.flavors != 2) 1.0
        else 1 - abs(if (sign > 0) run.peek(density).mean - 1 else run.peek(magnetization).mean)

    /** [parts] cuts a product of the user's operators into the pieces that count by themselves. */
    private fun changes(
        quantity: QuantitySpec,
        parts: (List<Operator.Factor>) -> Collection<List<Operator.Factor>>,
    ): List<Change> =
        when (quantity) {
            is QuantitySpec.Pairs -> listOf(Change(2, 0))
            is QuantitySpec.Hole -> listOf(Change(1, 1))
            is QuantitySpec.Sites ->
                when (quantity.kind) {
                    Kind.SPIN_X,
                    Kind.SPIN_Y -> listOf(Change(0, 2))
                    Kind.GREEN_UP,
                    Kind.GREEN_DOWN -> listOf(Change(1, 1))
                    else -> emptyList()
                }
            is QuantitySpec.Operators -> changes(quantity.later, parts) { it.map(Operator.Factor::site) }
            is QuantitySpec.BondPairs -> changes(quantity.operator, parts) { null }
            else -> emptyList()
        }

    private fun changes(
        operator: OperatorSpec,
        parts: (List<Operator.Factor>) -> Collection<List<Operator.Factor>>,
        sites: (List<Operator.Factor>) -> List<Int>?,
    ): List<Change> =
        operator
            .build()
            .terms()
            .flatMap { parts(it.factors()) }
            .map { factors ->
                val (up, down) = List(2, Operator.Term(1.0, factors)::change)
                Change(2 * factors.count { it.creates() } - factors.size, up - down, sites(factors))
            }

    /** The largest depth among the sites, over the logarithm of the samples. */
    private fun depth(change: Change, sign: Int): Double {
        // In a ground state, a field must follow the operators only over the time between them.
        val depths = spec.depths(sign).map { if (spec.electrons == null) it else it * 2 * spec.tauSlices / spec.slices }
        val touched = (change.sites?.distinct()?.map(depths::get) ?: depths).filter { it > 0 }
        return (touched.maxOrNull() ?: return 0.0) / ln(maxOf(run.sweeps, FEWEST_SAMPLES).toDouble() * touched.size)
    }

    private companion object {
        const val PAIR_REACH = 1.3
        const val SINGLE_REACH = 3.2
        const val DECAYED = 0.01
        const val FEWEST_SAMPLES = 100

        const val PAIRS =
            "at this attraction and beta, pair correlations at unequal times rest on rare paths, and may be far too small; " +
                "use the equal-time pairing, or lower beta"
        const val SPIN_FLIPS =
            "at this U and beta, transverse spin correlations at unequal times rest on rare paths, and may be far too small; " +
                "use the Z component, or lower beta"
        const val TAILS =
            "at this coupling and beta, the small values far from tau = 0 and beta rest on rare paths, and may be too small; " +
                "trust only the large ones, or lower beta"
        const val PAIR_EXCHANGE =
            "at this attraction and beta, the motion of a pair rests on rare paths, so pair correlations may be too small; " +
                "raise sweeps and compare seeds, or lower beta"
        const val SPIN_EXCHANGE =
            "the moments are frozen, so transverse spin correlations rest on rare paths, and may be too small; " +
                "use the Z component, as a new run does for a dot product where spin rotations are a symmetry"
    }
}
