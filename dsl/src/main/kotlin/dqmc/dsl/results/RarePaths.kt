package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.observable.Timing
import dqmc.spec.Change
import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec
import dqmc.spec.changes
import dqmc.spec.depths
import dqmc.spec.exchangedBy
import dqmc.spec.withChannelAdvice
import dqmc.text.oneLine
import kotlin.math.abs
import kotlin.math.ln

private const val PAIR_REACH = 1.3
private const val SINGLE_REACH = 3.2
private const val DECAYED = 0.01
private const val SATURATED = 1e-4
private const val FEWEST_SAMPLES = 100

/**
 * Estimators whose error bars cannot show what they miss. The real field of a site follows its charge (U < 0) or its
 * spin (U > 0). An operator that changes that needs fields that the chain hardly ever visits, so the estimator is
 * log-normal, with a variance that grows with the site's depth. A run reaches a depth in proportion to the logarithm of
 * its samples; the factors are where comparisons with exact begin to fail.
 */
internal class RarePaths(private val run: Run) {
    private val spec = run.spec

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
            return exchanged(measurement.quantity)?.let { if (it < 0) pairExchange else spinExchange }
        }
        val changes = measurement.quantity.changes(bySite = false).filter { it.charge != 0 || it.spin != 0 }

        val hasDecayed = measurement.timing == Timing.SLICES && abs(value?.mean ?: 0.0) < DECAYED
        fun isBeyondReach(sign: Int) = changes.any {
            it.size(sign) >= 2 && depth(it, sign) * moments(sign) > PAIR_REACH
        }
        return when {
            isBeyondReach(-1) -> pairsInTime
            isBeyondReach(1) || flipsLocalSpins(measurement.quantity) -> spinsInTime
            hasDecayed && changes.any { maxOf(depth(it, 1), depth(it, -1)) > SINGLE_REACH } -> tails
            else -> null
        }
    }

    private fun flipsLocalSpins(quantity: QuantitySpec) = spec.system.hasLocalSpins && exchanged(quantity) != null

    private fun exchanged(quantity: QuantitySpec): Int? =
        spec.exchangedBy(quantity)?.takeIf { spec.system.hasLocalSpins || scarcer(it) > SATURATED }

    /** An exchange needs an up and a down spin, or a full and an empty site. This is the share of the rarer kind. */
    private fun scarcer(sign: Int): Double {
        if (spec.flavors != 2) return 1.0
        val (n, pairs, m) = listOf(density, doubleOccupancy, magnetization).map { run.peek(it).mean }
        return if (sign < 0) minOf(pairs, 1 - n + pairs) else (n - abs(m)) / 2 - pairs
    }

    /** The share of the sites that can hold a moment (U > 0), or be empty or full (U < 0). */
    private fun moments(sign: Int) =
        if (spec.flavors != 2) 1.0
        else 1 - abs(if (sign > 0) run.peek(density).mean - 1 else run.peek(magnetization).mean)

    /** The largest depth among the sites, over the logarithm of the samples. */
    private fun depth(change: Change, sign: Int): Double {
        // In a ground state, a field must follow the operators only over the time between them.
        val depths = spec.depths(sign).map { spec.ground?.run { it * 2 * tauSlices / slices } ?: it }
        val touched = (change.sites?.distinct()?.map(depths::get) ?: depths).filter { it > 0 }
        return (touched.maxOrNull() ?: return 0.0) / ln(maxOf(run.sweeps, FEWEST_SAMPLES).toDouble() * touched.size)
    }

    private val span = spec.ensemble.spanSetting

    private val pairsInTime =
        "at this attraction and $span, pair correlations at unequal times rest on rare paths, and may be far too small; " +
            "use the equal-time pairing, or lower $span"
    private val spinsInTime =
        "at this U and $span, transverse spin correlations at unequal times rest on rare paths, and may be far too small; " +
            "use the Z component, or lower $span"
    private val tails =
        "at this coupling and $span, the small values at long times rest on rare paths, and may be too small; " +
            "trust only the large ones, or lower $span"
    private val pairExchange =
        "at this attraction, the motion of a pair rests on rare paths, so pair correlations may be too small; " +
            "raise sweeps and compare seeds, or lower ${spec.ensemble.pathSetting}"
    private val spinExchange =
        "the moments are frozen, so transverse spin correlations rest on rare paths, and may be too small; " +
            "use the Z component, as a new run does where spin rotations are a symmetry"
}
