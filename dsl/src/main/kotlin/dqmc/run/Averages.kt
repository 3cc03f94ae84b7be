package dqmc.run

import dqmc.analysis.Estimate
import dqmc.spec.Measurement

/** The raw averages of a finished run or an exact solution. Asking for one waits for it. */
internal interface Averages {
    val sign: Estimate

    /** Σ_k weights(k) · value(first + k) of a measurement. */
    fun sum(measurement: Measurement, first: Int, weights: DoubleArray): Estimate

    /** The plain mean of a column of a classical model. */
    fun column(index: Int): Estimate
}
