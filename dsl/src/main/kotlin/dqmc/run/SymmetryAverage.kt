package dqmc.run

import dqmc.analysis.Estimate
import dqmc.engine.internal.measure.Symmetrizer
import dqmc.spec.Measurement
import dqmc.spec.RunSpec
import java.util.concurrent.ConcurrentHashMap

/** Reads a description's sums as their averages over its symmetries. */
internal class SymmetryAverage(private val spec: RunSpec) {
    private val symmetrizers = ConcurrentHashMap<Measurement, Symmetrizer>()

    /** [read] gives the plain sum for some weights from a first value on. */
    fun of(measurement: Measurement, first: Int, weights: DoubleArray, read: (Int, DoubleArray) -> Estimate): Estimate {
        if (!spec.conventions.lowersNoise) return read(first, weights)
        return symmetrizers
            .getOrPut(measurement) { Symmetrizer(spec.forSymmetries, spec.ensemble.span, measurement.probe) }
            .spread(first, weights)
            .map { read(it.first(), it.weights()) }
            .reduce(Estimate::plus)
    }
}
