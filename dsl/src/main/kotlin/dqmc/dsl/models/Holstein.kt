package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.model.Holstein
import dqmc.engine.model.Interaction
import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec
import dqmc.spec.RunSpec

/** H = K − μ Σ n + ω Σ a†a + g Σ (a + a†)(n − 1). */
public class HolsteinBuilder internal constructor() : FermionBuilder("holstein") {
    private val gSetting = Setting.finite("1")
    private val omegaSetting = Setting.positive("1")

    public var g: Number by gSetting
    public var omega: Number by omegaSetting

    override fun withInteraction(spec: RunSpec): RunSpec {
        ensure(auxiliaryField == discrete) { "holstein does not support auxiliaryField: its field is the phonons" }
        ensure(channel == null) { "holstein does not support channel: its field is the phonons" }
        val g = gSetting.double ?: fail("g is missing; write g = 1, for example")
        val omega = omegaSetting.double ?: fail("omega is missing; write omega = 1, for example")
        return spec.copy(couplings = spec.couplings.with("g" to g, "omega" to omega))
    }
}

internal object HolsteinType : ModelType {
    override val rank: Int = 1
    override val couplings: List<String> = listOf("g", "omega")

    override fun interaction(spec: RunSpec): Interaction = Holstein(spec.couplings["g"], spec.couplings["omega"])

    override fun shown(spec: RunSpec): List<Observable<*>> = listOf(phononNumber, phononDisplacement)
}

/** Starts a simulation of the Holstein model, and returns at once. */
public fun holstein(settings: HolsteinBuilder.() -> Unit): Run = HolsteinBuilder().apply(settings).start()

private fun Reader.needPhonons() =
    ensure(spec.type == HolsteinType) { "$observable is an observable of holstein, not of ${spec.model}" }

/** The mean over the sites of ⟨X⟩, ⟨X²⟩ or ⟨X (n − 1)⟩. */
private fun Reader.phonons(block: Int): Estimate {
    needPhonons()
    return channel(Measurement(QuantitySpec.PhononSites)).sum(DoubleArray(sites) { 1.0 / sites }, first = block * sites)
}

public val phononDisplacement: Observable<Estimate> =
    Observable(Recipe("phononDisplacement", "<X>, with X = a + a+") { phonons(0) })

public val phononDisplacementSquared: Observable<Estimate> =
    Observable(Recipe("phononDisplacementSquared", "<X^2>") { phonons(1) })

public val couplingEnergy: Observable<Estimate> =
    Observable(Recipe("couplingEnergy", "g <X (n - 1)>") { phonons(2) * spec.couplings["g"] })

/**
 * By the virial theorem, the kinetic energy of an oscillator is its potential energy, ω⟨X²⟩/4, plus half the coupling.
 */
public val phononNumber: Observable<Estimate> =
    Observable(
        Recipe("phononNumber", "<a+ a>") { (phonons(1) + read(couplingEnergy) / spec.couplings["omega"] - 1) / 2 }
    )

private val displacements = Correlator { grouping ->
    needPhonons().let { listOf(QuantitySpec.PhononPairs(grouping) to 1.0) }
}

public val phononCorrelation: Correlation =
    Correlation("phononCorrelation", "<X_i X_(i+r)>, not connected", displacements)

public val phononStructure: Structure = Structure("phononStructure", "<X(q)+ X(q)>, not connected", displacements)
