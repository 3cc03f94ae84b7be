package dqmc.spec

import kotlinx.serialization.Serializable

/** How a run samples. */
internal sealed interface MethodSpec {
    /** By the magnitude of the weight, which is exact. */
    data object Reweighted : MethodSpec

    /** By the constrained path, with a population of this size. */
    @Serializable data class Constrained(val walkers: Int) : MethodSpec

    /** One of the steps toward the Rényi entropy of these sites. It measures nothing else. */
    @Serializable data class Renyi(val sites: List<Int>, val step: Int, val steps: Int) : MethodSpec

    /**
     * 64 copies of an Ising model in the bits of a word. A broad histogram spreads them up to the [hottest]
     * temperature.
     */
    @Serializable data class MultiSpin(val hottest: Double? = null) : MethodSpec
}
