@file:Suppress("INVISIBLE_REFERENCE")

package dqmc.dsl

import dqmc.engine.model.Hubbard
import dqmc.engine.model.Interaction
import dqmc.engine.model.Operator
import dqmc.engine.model.TermOperators
import dqmc.spec.AddedSpec
import dqmc.spec.EnsembleSpec
import dqmc.spec.MethodSpec
import dqmc.spec.RunSpec
import dqmc.spec.SystemSpec
import kotlin.internal.LowPriorityInOverloadResolution

private const val DEFAULT_WALKERS = 32
private const val MAX_WALKERS = 100_000

/** How negative weights are dealt with. */
public enum class SignProblem {
    /** Exact, with errors that grow like 1/⟨sign⟩. */
    REWEIGHTING,
    /** An approximation without a sign problem. */
    CONSTRAINED_PATH,
}

public val reweighting: SignProblem = SignProblem.REWEIGHTING
public val constrainedPath: SignProblem = SignProblem.CONSTRAINED_PATH

/** H = K + Σ U n↑n↓ + Σ (ε − μ) n − h Σ (n↑ − n↓) + V Σ (n_i − 1)(n_j − 1). */
public open class HubbardBuilder internal constructor(model: ModelType = HubbardType) : FermionBuilder(model) {
    private val uSetting = Setting.finite("4")
    private val vSetting = Setting.finite("0.5")
    private val walkersSetting = Setting.count(2, "32", MAX_WALKERS)
    private val tauMaxSetting = Setting.positive("4")
    private var trialRule: OperatorRule? = null
    private var uOfSite: SiteRule? = null
    private var ground: Pair<Int, Double>? = null
    private var polarization: Int? = null

    /** Negative values attract. */
    public var U: Number by uSetting

    /** Between nearest neighbors. */
    public var V: Number by vSetting
    public var signProblem: SignProblem = reweighting

    /** The population of the constrained path; 32 by default. */
    public var walkers: Number by walkersSetting

    public fun siteU(interaction: (Site) -> Number) {
        uOfSite = SiteRule("siteU", interaction)
    }

    /** In place of a temperature: measures in e^{−ΘH}|trial⟩, with Θ = [projection] on each side. */
    public fun groundState(electrons: Int, projection: Number) {
        ensure(projection.toDouble().let { it > 0 && it.isFinite() }) {
            "projection must be a positive number, not $projection; write projection = 10, for example"
        }
        ground = electrons to projection.toDouble()
        polarization = null
        namesSpins = false
    }

    /** A ground state with this many electrons of each spin: the lowest of the total spin |up − down|/2. */
    @LowPriorityInOverloadResolution
    public fun groundState(up: Int, down: Int, projection: Number) {
        ensure(up >= 0 && down >= 0) { "up and down count electrons, and cannot be $up and $down" }
        groundState(up + down, projection)
        polarization = (up - down).takeIf { it !in 0..1 }
        namesSpins = true
    }

    /** How far in τ a ground state is measured. The projection stays whole on both sides. */
    @LowPriorityInOverloadResolution public var tauMax: Number by tauMaxSetting

    /** The one-body Hamiltonian from whose ground state [groundState] projects; by default the hopping. */
    @LowPriorityInOverloadResolution
    public fun trial(hamiltonian: OperatorScope.() -> Operator) {
        ensure(trialRule == null) { "trial is set twice; keep one" }
        trialRule = rule(hamiltonian)
    }

    override val groundStateReach: Double?
        get() = tauMaxSetting.double

    private fun trialOf(system: SystemSpec): AddedSpec? {
        ensure(ground != null || (trialRule == null && tauMaxSetting.value == null)) {
            "tauMax and trial belong to groundState; at a temperature, tau runs to beta"
        }
        val operator = trialRule?.on(system) ?: return null
        TermOperators.checkReach("trial", operator.terms(), system.lattice.built.sites(), system.flavors)
        return AddedSpec.of(operator, system.lattice.built) ?: fail("trial has no terms")
    }

    override fun inverseTemperature(): Double {
        atMostOne("groundState" to ground, "beta or temperature" to givenBeta())
        return ground?.let { 2 * it.second } ?: super.inverseTemperature()
    }

    override fun withInteraction(system: SystemSpec): SystemSpec {
        atMostOne("U" to uSetting.value, "siteU" to uOfSite)
        ensure(!namesSpins || (system.flavors == 2 && !system.mixesSpins)) {
            "groundState(up, down, projection) needs two spins that no term turns over; use groundState(electrons, projection)"
        }
        val couplings = system.couplings.with("U" to uSetting.double, "V" to vSetting.double)
        return system.copy(couplings = couplings.with("siteU" to uOfSite?.on(system.lattice.built)))
    }

    override fun withEnsembleAndMethod(spec: RunSpec): RunSpec {
        val trial = trialOf(spec.system)
        ensure(signProblem == constrainedPath || walkersSetting.value == null) {
            "walkers belongs to signProblem = constrainedPath; set that too"
        }
        return spec.copy(
            ensemble =
                ground?.let { (count) ->
                    EnsembleSpec.Projected(spec.beta, electrons = count, polarization = polarization, trial = trial)
                } ?: spec.ensemble,
            method =
                if (signProblem == constrainedPath) MethodSpec.Constrained(walkersSetting.int ?: DEFAULT_WALKERS)
                else spec.method,
        )
    }

    /** Stored runs have measured this for V even on a single site, where V has no term. */
    override fun unlisted(spec: RunSpec): List<Observable<*>> =
        listOfNotNull(chargeStructure.takeIf { spec.couplings["V"] != 0.0 })
}

internal object HubbardType : ModelType {
    override val name: String = "hubbard"
    override val couplings: List<String> = listOf("U", "V", "siteU")

    override fun interaction(system: SystemSpec): Interaction =
        Hubbard(
            system.couplings.bySite("siteU") ?: List(system.lattice.built.sites()) { system.couplings["U"] },
            system.couplings["V"],
        )

    override fun halfFillingShift(system: SystemSpec): Double = (system.flavors - 1) * meanU(system) / 2

    private fun meanU(system: SystemSpec) = system.couplings.bySite("siteU")?.average() ?: system.couplings["U"]

    /** The mean of different values of `siteU` is no setting. */
    override fun parameters(system: SystemSpec): Map<String, Double> =
        (if (system.variedU == null) mapOf("U" to meanU(system)) else emptyMap()) + ("V" to system.couplings["V"])
}

/** Starts a simulation of the Hubbard model, and returns at once. */
public fun hubbard(settings: HubbardBuilder.() -> Unit): Run = HubbardBuilder().apply(settings).start()
