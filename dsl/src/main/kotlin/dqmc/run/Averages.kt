package dqmc.run

import dqmc.analysis.Estimate
import dqmc.spec.Measurement
import dqmc.spec.RegionSpec

/** The raw averages of a finished run or an exact solution. Asking for one waits for it. */
internal interface Averages {
    val sign: Estimate

    /** The μ at which the values hold. */
    val mu: Double

    /** The chemical potential with its error, where it follows from a filling. */
    val uncertainMu: Estimate
        get() = Estimate.exact(mu)

    /** ⟨trial|H|state⟩/⟨trial|state⟩ for each site, where the run is a walk. */
    val mixedEnergy: Estimate?
        get() = null

    /** Whether it has every average, and not only those that were measured. */
    val hasAll: Boolean
        get() = false

    /** The pictures of the occupations; several sets where a value is a sum over time steps. */
    val galleries: List<Gallery>
        get() = emptyList()

    /** Null where the steps of that region are not at hand. */
    fun renyiEntropy(region: RegionSpec): Estimate? = null

    /** Σ_k weights(k) · value(first + k) of a measurement. */
    fun sum(measurement: Measurement, first: Int, weights: DoubleArray): Estimate

    /** The plain mean of a column of a classical model. */
    fun column(index: Int): Estimate
}
