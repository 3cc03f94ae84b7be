package dqmc.spec

import dqmc.engine.FermionSimulation
import dqmc.engine.ReplicaSimulation
import dqmc.engine.Simulation
import dqmc.engine.internal.decoupling.Decoupling
import dqmc.engine.internal.measure.Responses
import dqmc.engine.internal.term.Counterterms
import dqmc.engine.model.Algorithm
import dqmc.engine.model.FermionModel
import dqmc.engine.observable.Region
import java.util.OptionalDouble
import kotlinx.serialization.Serializable

/** The slices between two measurements of a run that does not measure as often as pays. */
private const val SPARSE_SPACING = 10

internal const val DEFAULT_SEED: Long = 1

/** The [SamplingSpec.refinement] that stands for Δτ = 0. */
internal const val LIMIT: Int = 0

/** The chains of a run. */
@Serializable
internal data class SamplingSpec(
    val algorithm: AlgorithmSpec = AlgorithmSpec(),
    val warmup: Int,
    val chains: Int,
    val seed: Long,
    /** For `trotter = extrapolated`: [LIMIT] for the whole run, and for a part how many times finer its step is. */
    val refinement: Int? = null,
    /** Set for `trotter = corrected`. */
    val correction: StepCorrection? = null,
    /** FOLDER/SWEEPS of the run whose last fields and tuning take the place of a warm-up. */
    val continues: String? = null,
)

/**
 * All that decides a run's numbers, apart from its length, as plain data. The store writes and hashes the properties of
 * its parts, but none that is at its default. So a new property needs a default, and a default never changes.
 */
internal data class RunSpec(
    val system: SystemSpec,
    val ensemble: EnsembleSpec,
    val method: MethodSpec,
    val sampling: SamplingSpec,
    val measurements: List<Measurement> = emptyList(),
    val conventions: Conventions = Conventions(),
    /** Under tempering: all the runs that swap their fields, this one among them, each without a ladder. */
    val ladder: List<RunSpec> = emptyList(),
) {
    val lattice: LatticeSpec = system.lattice
    val flavors: Int = system.flavors
    val couplings: Couplings = system.couplings
    val isClassical: Boolean = system.model.isClassical
    val beta: Double = ensemble.beta
    val slices: Int = ensemble.slices
    val mu: Double = ensemble.mu
    val algorithm: AlgorithmSpec = sampling.algorithm

    /** The ensemble, where it is of this kind. */
    val thermal: EnsembleSpec.Thermal? = ensemble as? EnsembleSpec.Thermal
    val ground: EnsembleSpec.Projected? = ensemble as? EnsembleSpec.Projected
    val canonical: EnsembleSpec.Canonical? = ensemble as? EnsembleSpec.Canonical
    val filling: Double? = thermal?.filling

    /** The number of electrons, where that is fixed. */
    val electrons: Int?
        get() = ground?.electrons?.takeUnless { system.hasPairs } ?: canonical?.counts?.sum()

    /** The method, where it is of this kind. */
    val constrained: MethodSpec.Constrained? = method as? MethodSpec.Constrained
    val renyi: MethodSpec.Renyi? = method as? MethodSpec.Renyi
    val multiSpin: MethodSpec.MultiSpin? = method as? MethodSpec.MultiSpin

    /** Whether it is the constrained path in a ground state. */
    val isWalk: Boolean = constrained != null && ground != null

    /** The time step of the chains. */
    val step: Double = beta / slices

    /** The time step that the results have. */
    val dtau: Double = if (sampling.refinement == LIMIT) 0.0 else step

    val fermions: FermionModel by lazy { ensemble.applyTo(system) }

    /** The model as far as its symmetries go. A tuned μ is never the symmetric one. */
    val forSymmetries: FermionModel
        get() = if (filling == null) fermions else fermions.withMu(fermions.symmetricMu().orElse(0.0) + 1)

    /** The fields that the chains sample. */
    val decoupling: Decoupling by lazy { Decoupling(forSymmetries, beta, algorithm.build()) }

    /** False for free electrons and for classical spins, which have no time step to err by. */
    val hasFields: Boolean
        get() = !isClassical && decoupling.hasFields()

    /** Null at a finite temperature, and where the trial state is more than the free electrons. */
    val shells: Shells? by lazy {
        ground?.takeUnless { system.hasPairs || system.hasLocalSpins }?.let { Shells(fermions) }
    }

    /** Whether particle-hole symmetry fixes the density. */
    val isPinnedAtHalf: Boolean
        get() = !isClassical && filling == null && fermions.isHalfFilledBySymmetry

    val counterterms: Counterterms by lazy { sampling.correction?.at(step, system.onSite.first()) ?: Counterterms.NONE }

    fun with(correction: StepCorrection?): RunSpec = copy(sampling = sampling.copy(correction = correction))

    fun with(algorithm: AlgorithmSpec): RunSpec = copy(sampling = sampling.copy(algorithm = algorithm))

    /** The simulation of one copy of the system. */
    fun fermionSimulation(mu: Double = this.mu): FermionSimulation {
        val density = filling?.let(OptionalDouble::of) ?: OptionalDouble.empty()
        val choices =
            algorithm
                .build()
                .with(counterterms)
                .withWindow(ground?.window ?: 0)
                .with(Algorithm.Layers(ground?.layers ?: 0, ground?.layerStep ?: 0.0))
                .withTauSlices(ground?.tauSlices ?: 0)
                .withMeasurementSpacing(if (conventions.lowersNoise) Algorithm.AUTOMATIC else SPARSE_SPACING)
        return FermionSimulation(
            fermions.withMu(mu),
            ensemble.path,
            constrained?.applyTo(choices, step, density) ?: choices,
            measurements.map { it.probe },
            if (conventions.measuresResponses) Responses(density, constrained != null && !isWalk) else Responses.NONE,
        )
    }

    fun simulation(mu: Double = this.mu): Simulation =
        renyi?.run { ReplicaSimulation(fermionSimulation(mu), Region(sites), step, steps) }
            ?: system.model.simulation(this, mu)
}
