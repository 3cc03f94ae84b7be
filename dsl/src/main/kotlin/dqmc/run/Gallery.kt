package dqmc.run

import dqmc.analysis.Estimate
import dqmc.engine.internal.chain.BinAccumulator
import dqmc.engine.internal.chain.Pictures
import java.nio.DoubleBuffer
import kotlin.math.exp

/**
 * The pictures of each chain of an [outcome], or without one those of an exact solution.
 *
 * @property factor its share in a value that is extrapolated over time steps
 */
internal class Gallery(val chains: List<Pictures>, private val outcome: Outcome?, val factor: Double = 1.0) {
    val isExact: Boolean = outcome == null

    private val spec = outcome?.record?.description

    /** The step ε in βμ from the μ that was sampled to that of the filling. */
    private val step: Estimate? = outcome?.filling?.step

    /** The electrons of each picture beyond those of the filling, where it needs a correction. */
    private val excess: List<DoubleArray> = chains.map { pictures ->
        val sites = spec?.fermions?.sites() ?: 0
        DoubleArray(pictures.size()) { k ->
            if (step == null) 0.0
            else (0..<2 * sites).sumOf { pictures.occupation(k, it) } - sites * (spec?.filling ?: 0.0)
        }
    }

    /** With the factor e^{εN} that takes them to the filling. */
    val weights: List<DoubleArray> =
        chains.zip(excess) { pictures, extra ->
            DoubleArray(pictures.size()) { pictures.weight(it) * exp((step?.mean ?: 0.0) * extra[it]) }
        }

    /** The weighted mean of a function of the [values] of each picture. A NaN among those leaves its picture out. */
    fun average(values: List<DoubleArray>, function: (Double) -> Double = { it }): Estimate {
        val sums = chains.mapIndexed { chain, pictures ->
            val result = outcome?.results?.get(chain)
            val size = result?.let { BinAccumulator.binSize(it.sweeps()) } ?: 1
            val own = List(result?.bins() ?: 1) { DoubleArray(4) }
            for (k in 0..<pictures.size()) {
                if (values[chain][k].isNaN()) continue
                val (sum, weight, value) =
                    Triple(own[(pictures.sweep(k) / size).toInt()], weights[chain][k], function(values[chain][k]))
                sum[0] += weight
                sum[1] += weight * value
                sum[2] += weight * excess[chain][k]
                sum[3] += weight * excess[chain][k] * value
            }
            own
        }
        outcome ?: return sums.single().single().let { Estimate.exact(it[1] / it[0]) }
        val bins = outcome.binsOf { chain, group ->
            DoubleBuffer.wrap(DoubleArray(4) { k -> group.sumOf { sums[chain][it][k] } })
        }
        val (weight, weighted) = List(2, bins::mean)
        val (charge, both) = List(2) { bins.mean(2 + it) }
        val mean = weighted.div(weight)
        // The error of ε enters through the covariance with N.
        return step?.let { mean.plus(it.minus(it.mean).times((both.mean - mean.mean * charge.mean) / weight.mean)) }
            ?: mean
    }
}
