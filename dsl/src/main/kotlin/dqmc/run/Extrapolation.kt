package dqmc.run

import dqmc.analysis.Estimate
import dqmc.engine.observable.Timing
import dqmc.spec.LIMIT
import dqmc.spec.Measurement
import dqmc.spec.RunSpec
import dqmc.store.RunRecord
import kotlin.math.pow

/**
 * The averages at Δτ = 0, from a straight line in Δτ² through three steps. Every value takes the same three factors, so
 * that sums and sum rules survive.
 */
internal class Extrapolation(override val parts: List<Outcome>, private val isCurved: Boolean = false) : Answer {
    override val record: RunRecord =
        parts.first().record.run { copy(description = wholeOf(description), sweeps = parts.sumOf { it.record.sweeps }) }
    private val squares = REFINEMENTS.map { 1.0 / (it * it) }

    /** The factors of the parabola in Δτ², which needs no straight line but has six times the price. */
    private val ofParabola = squares.map { x ->
        (squares - x).fold(1.0) { product, other -> product * other / (other - x) }
    }

    /** Least squares, with a variance that falls like 1/sweeps. Without fields there is no noise to mind. */
    private val factors = run {
        val counts = parts.map { it.record.sweeps.toDouble() }
        val (n, first, second) = List(3) { power -> counts.zip(squares) { count, x -> count * x.pow(power) }.sum() }
        if (record.description.decoupling.hasFields() && !isCurved)
            counts.zip(squares) { count, x -> count * (second - first * x) / (n * second - first * first) }
        else ofParabola
    }

    override fun combined(value: (Outcome) -> Estimate): Estimate =
        Estimate.weightedSum(parts.map(value), factors.toDoubleArray())

    override val mu: Double
        get() =
            if (record.description.filling == null) record.description.mu else combined { Estimate.exact(it.mu) }.mean

    override val uncertainMu: Estimate
        get() = combined { it.uncertainMu }

    override val mixedEnergy: Estimate?
        get() = if (record.description.isWalk) combined { checkNotNull(it.mixedEnergy) } else null

    override val galleries: List<Gallery> by lazy {
        parts.zip(factors) { part, factor -> Gallery(part.results.map { it.pictures() }, part, factor) }
    }

    /** A sign belongs to a step, so this is the least. */
    override val sign: Estimate
        get() = parts.map { it.sign }.minBy { it.mean }

    override fun sum(measurement: Measurement, first: Int, weights: DoubleArray): Estimate {
        val size = measurement.probe.quantity().size(record.description.fermions)
        val points = measurement.timing.points(record.description.ensemble.span)
        val (part, point) = first / size / points to first / size % points
        return combined { step ->
            val fine = step.record.description
            val finePoint =
                if (measurement.timing == Timing.SLICES) point * checkNotNull(fine.sampling.refinement) else point
            val start = (part * measurement.timing.points(fine.ensemble.span) + finePoint) * size + first % size
            step.sum(measurement, start, weights)
        }
    }

    /** The averages with a term in Δτ⁴. Where they differ from the line's, the line does not fit. */
    val curved: Extrapolation by lazy { Extrapolation(parts, isCurved = true) }

    override fun column(index: Int): Estimate = error("only classical models have columns")

    companion object {
        /**
         * A sweep costs in proportion to its slices. Two steps then give the line at the least price if one is a third
         * of the other, and takes five sixths of the sweeps. The step between them tests the line.
         */
        val REFINEMENTS: List<Int> = listOf(1, 2, 3)
        const val FEWEST_SWEEPS: Int = 7

        /** The descriptions that are simulated for this one. */
        fun stepsOf(spec: RunSpec): List<RunSpec> =
            if (spec.sampling.refinement == LIMIT) REFINEMENTS.map { k -> spec.regridded(k) { k * it } }
            else listOf(spec)

        fun partsOf(record: RunRecord): List<RunRecord> {
            val few = record.sweeps / FEWEST_SWEEPS
            return stepsOf(record.description).zip(listOf(few, few, record.sweeps - 2 * few)) { step, sweeps ->
                record.copy(description = step, sweeps = sweeps)
            }
        }

        /** The description of the run to which a part belongs; any other description is its own. */
        fun wholeOf(spec: RunSpec): RunSpec =
            spec.sampling.refinement?.takeIf { it != LIMIT }?.let { k -> spec.regridded(LIMIT) { it / k } } ?: spec

        private fun RunSpec.regridded(refinement: Int, count: (Int) -> Int) =
            copy(ensemble = ensemble.regridded(count), sampling = sampling.copy(refinement = refinement))
    }
}
