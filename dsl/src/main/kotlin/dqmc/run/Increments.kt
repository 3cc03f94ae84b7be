package dqmc.run

import dqmc.analysis.Estimate
import dqmc.engine.ReplicaSimulation
import dqmc.spec.RegionSpec
import dqmc.store.RunRecord

/** The runs whose ratios multiply up to Tr ρ² of a region. */
internal object Increments {
    /** Fewer sweeps would give a step no honest error bar. */
    private const val FEWEST_SWEEPS = 1000

    /** The error depends only on the sum of their sweeps, so they share those of the run. */
    fun recordsOf(record: RunRecord, region: RegionSpec): List<RunRecord> {
        val steps = region.stepsOf(record.description)
        val sweeps = maxOf(record.sweeps / steps.size, minOf(record.sweeps, FEWEST_SWEEPS))
        return steps.map { record.copy(description = it, sweeps = sweeps, observables = emptyList(), replaces = null) }
    }

    fun entropy(steps: List<Answer>): Estimate =
        Estimate.sum(
            steps.map { step ->
                step.combined {
                    val simulation = it.record.description.simulation() as ReplicaSimulation
                    it.column(simulation.denominator()).div(it.column(simulation.numerator())).log()
                }
            }
        )
}
