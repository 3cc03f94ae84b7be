package dqmc.spec

import dqmc.engine.FermionSimulation
import dqmc.engine.ReplicaSimulation
import dqmc.engine.observable.Region
import kotlinx.serialization.Serializable

/** Sites whose Rényi entropy is wanted, ascending. Without [steps], their number follows from the size. */
internal data class RegionSpec(val sites: List<Int>, val steps: Int? = null) {
    /** The runs that give it for a description. */
    fun stepsOf(spec: RunSpec): List<RunSpec> {
        val count = steps ?: maxOf(ReplicaSimulation.FEWEST_STEPS, (sites.size + SITES_OF_A_STEP - 1) / SITES_OF_A_STEP)
        return List(count) { step ->
            spec.copy(
                replicas = ReplicaSpec(sites, step, count),
                measurements = emptyList(),
                window = 0,
                tauSlices = 0,
                chains = minOf(spec.chains, 2),
            )
        }
    }

    private companion object {
        /** A stored run looks for its steps by this number, so it never changes. */
        const val SITES_OF_A_STEP = 3
    }
}

/** The stored form of a [ReplicaSimulation]. */
@Serializable
internal data class ReplicaSpec(val sites: List<Int>, val step: Int, val steps: Int) {
    fun build(single: FermionSimulation): ReplicaSimulation = ReplicaSimulation(single, Region(sites), step, steps)
}

/** As in `0..3, 8`. */
internal fun sitesText(sites: List<Int>): String =
    sites.withIndex().groupBy({ it.value - it.index }, { it.value }).values.joinToString {
        if (it.size > 2) "${it.first()}..${it.last()}" else it.joinToString()
    }
