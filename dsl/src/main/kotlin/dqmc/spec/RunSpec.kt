package dqmc.spec

import dqmc.engine.FermionSimulation
import dqmc.engine.Simulation
import dqmc.engine.internal.decoupling.Decoupling
import dqmc.engine.internal.measure.Responses
import dqmc.engine.internal.term.Potential
import dqmc.engine.internal.term.Term
import dqmc.engine.lattice.Displacements
import dqmc.engine.model.Algorithm
import dqmc.engine.model.FermionModel
import dqmc.engine.model.TimeGrid
import dqmc.text.insist
import dqmc.text.oneLine
import java.util.OptionalDouble
import kotlinx.serialization.Serializable

private const val KEY_DIGITS = 16
private const val SPARSE_SPACING = 10

internal const val DEFAULT_SEED: Long = 1

/** The [RunSpec.refinement] that stands for Δτ = 0. */
internal const val LIMIT: Int = 0

/**
 * The methods and definitions of a new run. A stored one keeps its own, so that it can be read and extended. Revision 2
 * tests the neighboring sectors in the warm-up, corrects values to the filling, and measures the population bias.
 * Revision 3 chooses imaginary fields where they are better. Revision 4 measures as often as pays, over a window in the
 * ground state, and averages over symmetries. Revision 5 avoids rare paths by the channel or by a spin rotation, also
 * in a ground state, shortens the window where the sign is poor, and uses the heat-bath rule for flat weights.
 */
internal const val REVISION: Int = 5

/**
 * All that decides a run's numbers, apart from its length, as plain data. It is part of the stored format: a property
 * at its default is neither written nor hashed, so a new one needs a default, and a default never changes.
 */
@Serializable
internal data class RunSpec(
    val model: String,
    val lattice: LatticeSpec,
    val beta: Double,
    val slices: Int = 1,
    val t: Double = 1.0,
    val tPrime: Double = 0.0,
    val couplings: Couplings = Couplings(),
    val zeeman: Double = 0.0,
    val siteEnergy: List<Double>? = null,
    /** One amplitude for each bond, in place of [t] and [tPrime]. */
    val hopping: List<Double>? = null,
    /** The imaginary part of each amplitude, unless all are 0. */
    val imaginaryHopping: List<Double>? = null,
    val fluxQuanta: Int = 0,
    val spinOrbit: Double = 0.0,
    val oppositePhases: Boolean = false,
    val flavors: Int = 2,
    val added: AddedSpec? = null,
    /** Only names the disorder, which [siteEnergy] and [hopping] hold. */
    val disorder: DisorderSpec? = null,

    /** Set for a ground state, where [beta] is twice the time of projection. */
    val electrons: Int? = null,
    /** N↑ − N↓ of a ground state, unless it is the least possible, 0 or 1. */
    val polarization: Int? = null,
    /** The further slices between the two projections, over which a ground state is measured. */
    val window: Int = 0,
    /** The slices up to which a ground state is measured at unequal times. */
    val tauSlices: Int = 0,
    /** The Hamiltonian of a ground state's trial state, if the script gives one. */
    val trial: AddedSpec? = null,
    /** Set for a step toward a Rényi entropy, which measures nothing else. */
    val replicas: ReplicaSpec? = null,
    /**
     * Set for `trotter = extrapolated`: [LIMIT] for the whole run, and for each part how many times finer its step is.
     */
    val refinement: Int? = null,
    /** Whether an Ising model has 64 copies in the bits of a word. */
    val multiSpin: Boolean = false,
    /** The highest temperature of a broad histogram, whose lowest is that of [beta]. */
    val hottest: Double? = null,
    /** Set for the constrained path. */
    val walkers: Int? = null,
    /** Ignored where [filling] is set. */
    val mu: Double = 0.0,
    val filling: Double? = null,
    val tuningSweeps: Int = 0,
    val algorithm: AlgorithmSpec = AlgorithmSpec(),
    val warmup: Int,
    val chains: Int,
    val seed: Long,
    val measurements: List<Measurement> = emptyList(),
    val revision: Int = 1,
) {
    /** As in a script. An Anderson impurity is stored under the name of the Hubbard model. */
    val name: String
        get() = if (model == "hubbard" && "impurity" in couplings) "anderson" else model

    val type: Model by lazy {
        Model.named(name).also { type ->
            val unknown = couplings.names - type.couplings.toSet()
            insist(unknown.isEmpty()) { "this dqmc knows no setting ${oneLine(unknown.joinToString())} of $model" }
        }
    }

    val isClassical: Boolean
        get() = type.isClassical

    val hasLocalSpins: Boolean by lazy { !isClassical && fermions.potential().has(Term.Exchange::class.java) }

    val time: TimeGrid
        get() = TimeGrid(beta, slices)

    /** That of functions of τ. */
    val span: TimeGrid
        get() = if (tauSlices == 0) time else TimeGrid(tauSlices * time.dtau(), tauSlices)

    /** The step that the results have. */
    val dtau: Double
        get() = if (refinement == LIMIT) 0.0 else time.dtau()

    /** Names the run's folder. */
    val key: String by lazy { "$model-${lattice.size}-${Fingerprint.of(this).take(KEY_DIGITS)}" }

    /** Runs that differ in their physics get unrelated random numbers, even with the same seed. */
    val streamSeed: Long by lazy {
        val physics = copy(measurements = emptyList(), warmup = 0, chains = 0, revision = 1)
        java.lang.Long.parseUnsignedLong(Fingerprint.of(physics).take(KEY_DIGITS), 16)
    }

    val fermions: FermionModel by lazy { Hamiltonians.of(this) }

    /** The model as far as its symmetries go. A tuned μ is never the symmetric one. */
    val forSymmetries: FermionModel
        get() = if (filling == null) fermions else fermions.withMu(fermions.symmetricMu().orElse(0.0) + 1)

    /** The fields that the chains sample. */
    val decoupling: Decoupling by lazy { Decoupling(forSymmetries, beta, algorithm.build()) }

    /** Whether spin rotations are a symmetry. */
    val isIsotropic: Boolean
        get() = zeeman == 0.0 && (isClassical || fermions.hamiltonian().isIsotropic)

    /** Null at a finite temperature. */
    val shells: Shells? by lazy { electrons?.let { Shells(fermions) } }

    /** The real part of each bond's amplitude. */
    fun amplitudes(): List<Double> =
        hopping
            ?: lattice.built.bonds().map {
                (if (lattice.built.link(it).second()) tPrime else t) *
                    (lattice.cell?.links?.get(it.link())?.strength ?: 1.0)
            }

    /** U_i, as the terms have it. */
    val onSite: List<Double> by lazy { List(lattice.built.sites(), fermions.potential()::onSite) }

    /** The script's `siteU`, where it differs between sites. */
    val variedU: List<Double>?
        get() = couplings.bySite("siteU")?.takeIf { all -> name == "hubbard" && all.any { it != all.first() } }

    /** One for each orbital, if it is the same in every cell. */
    fun byOrbital(values: List<Double>): List<Double>? =
        values.chunked(lattice.built.cells()).map { it.distinct().singleOrNull() ?: return null }

    /** What a user lowers to shorten a path. */
    val pathSetting: String
        get() = if (electrons == null) "beta" else "the projection"

    /** ε_i, as the terms have it. */
    val levels: List<Double> by lazy { List(lattice.built.sites(), fermions.potential()::level) }

    /** The difference between the two conventions for μ. */
    val halfFillingShift: Double by lazy {
        when {
            isClassical -> 0.0
            added == null -> type.halfFillingShift(this)
            siteEnergy == null && fermions.symmetricMu().isPresent -> fermions.symmetricMu().asDouble
            else -> type.halfFillingShift(this) + addedShift()
        }
    }

    private fun addedShift(): Double {
        val alone = Potential(fermions.sites(), flavors, emptyList(), fermions.potential().added)
        return fermions.hamiltonian().modes().mapToDouble(alone::centerLevel).sum() / (flavors * lattice.built.sites())
    }

    /** Whether a term turns spins over, so that only the charge is conserved. */
    val mixesSpins: Boolean
        get() = !isClassical && fermions.layout().mixesSpins()

    /** Whether particle-hole symmetry fixes the density. */
    val isPinnedAtHalf: Boolean
        get() = !isClassical && filling == null && fermions.isHalfFilledBySymmetry

    /** Whether the Hamiltonian is the same in every cell, however the script has written it. */
    val isPeriodic: Boolean by lazy {
        val links = lattice.built.bonds().map { it.link() }
        !lattice.hasOpenEdge &&
            fluxQuanta == 0 &&
            added?.patterns.orEmpty().all { it.cells == null } &&
            listOfNotNull(hopping, imaginaryHopping).all { links.zip(it).distinct().size == links.distinct().size } &&
            (isClassical || hasPeriodicTerms)
    }

    /** The same without any rule for sites or bonds. It decides what is measured, so stored runs depend on it. */
    val isTranslationInvariant: Boolean
        get() =
            !lattice.hasOpenEdge &&
                couplings.isUniform &&
                siteEnergy == null &&
                hopping == null &&
                added == null &&
                fluxQuanta == 0 &&
                (isClassical || hasPeriodicTerms)

    /** Whether the interaction looks the same from every cell. */
    private val hasPeriodicTerms: Boolean by lazy {
        val sites = fermions.lattice()
        val classes = Displacements(sites, sites.orbitals())
        fermions
            .potential()
            .terms()
            .filter { it !is Term.Vibration }
            .groupBy({ it.javaClass to classes.index(it.site(), it.partner()) }) { it }
            .all { (kind, terms) ->
                terms
                    .groupBy { it.site() }
                    .values
                    .let { bySite ->
                        bySite.size == classes.pairs(kind.second) &&
                            bySite.distinctBy { site -> site.flatMap { it.strengths() } }.size == 1
                    }
            }
    }

    fun fermionSimulation(mu: Double = this.mu): FermionSimulation {
        val density = filling?.let(OptionalDouble::of) ?: OptionalDouble.empty()
        val path = walkers?.let { Algorithm.ConstrainedPath(it, density) }
        val choices =
            algorithm
                .build()
                .withWindow(window)
                .withTauSlices(tauSlices)
                .withMeasurementSpacing(if (revision < 4) SPARSE_SPACING else Algorithm.AUTOMATIC)
        return FermionSimulation(
            fermions.withMu(mu),
            if (window == 0) time else TimeGrid(beta * (slices + window) / slices, slices + window),
            path?.let { choices.with(it) } ?: choices,
            measurements.map { it.probe },
            if (revision == 1) Responses.NONE else Responses(density, path != null),
        )
    }

    fun simulation(mu: Double = this.mu): Simulation =
        replicas?.build(fermionSimulation(mu)) ?: type.simulation(this, mu)
}

/** The widths of the uniform distributions of site energies and hoppings. */
@Serializable internal data class DisorderSpec(val site: Double, val bond: Double, val realization: Int)
