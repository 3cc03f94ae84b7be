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
        val algorithm = spec.withoutAxis().algorithm
        return List(count) { step ->
            spec.copy(
                replicas = ReplicaSpec(sites, step, count),
                measurements = emptyList(),
                window = 0,
                tauSlices = 0,
                algorithm = algorithm,
                chains = minOf(spec.chains, 2),
            )
        }
    }

    /**
     * The overlap of two ordered replicas depends on the directions that a real field gives them, which turn only
     * slowly.
     */
    private fun RunSpec.withoutAxis(): RunSpec {
        val isOrdered = fermions.sites() >= ORDERED_SITES && listOf(-1, 1).any { depths(it).max() >= ORDERED_DEPTH }
        val channel = (if (isOrdered) imaginaryChannel() else null) ?: return this
        return copy(algorithm = algorithm.copy(channel = channel)).takeIf { it.decoupling.isSignFree } ?: this
    }

    private companion object {
        // A stored run looks for its steps by these numbers, so they never change.
        const val ORDERED_SITES = 16
        const val ORDERED_DEPTH = 8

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
