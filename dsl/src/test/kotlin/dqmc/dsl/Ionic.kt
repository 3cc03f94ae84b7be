package dqmc.dsl

import dqmc.engine.internal.term.Term
import dqmc.engine.model.Interaction
import dqmc.spec.SystemSpec

/** H = K + U Σ n↑n↓ + Δ Σ (−1)^(x + y + z) n. */
public class IonicBuilder internal constructor() : FermionBuilder(IonicType) {
    public var U: Number by Setting.finite("4")
    public var delta: Number by Setting.finite("0.5")

    override fun withInteraction(system: SystemSpec): SystemSpec =
        system.copy(couplings = system.couplings.with("U" to U.toDouble(), "delta" to delta.toDouble()))
}

internal object IonicType : ModelType {
    override val name: String = "ionic"
    override val couplings: List<String> = listOf("U", "delta")

    override fun interaction(system: SystemSpec): Interaction = Interaction { lattice ->
        (0..<lattice.sites()).flatMap { i ->
            val parity = Site(lattice, i).run { if ((x + y + z) % 2 == 0) 1 else -1 }
            listOf(Term.OnSite(i, system.couplings["U"]), Term.Level(i, parity * system.couplings["delta"]))
        }
    }
}

public fun ionic(settings: IonicBuilder.() -> Unit): Run = IonicBuilder().apply(settings).start()
