package dqmc.dsl

import dqmc.engine.internal.term.Term
import dqmc.engine.model.Interaction
import dqmc.spec.RunSpec

/** H = K + U Σ n↑n↓ + Δ Σ (−1)^(x + y + z) n. */
public class IonicBuilder internal constructor() : FermionBuilder("ionic") {
    public var U: Number by Setting.finite("4")
    public var delta: Number by Setting.finite("0.5")

    override fun withInteraction(spec: RunSpec): RunSpec =
        spec.copy(couplings = spec.couplings.with("U" to U.toDouble(), "delta" to delta.toDouble()))
}

internal object IonicType : ModelType {
    override val couplings: List<String> = listOf("U", "delta")

    override fun interaction(spec: RunSpec): Interaction = Interaction { lattice ->
        (0..<lattice.sites()).flatMap { i ->
            val parity = Site(lattice, i).run { if ((x + y + z) % 2 == 0) 1 else -1 }
            listOf(Term.OnSite(i, spec.couplings["U"]), Term.Level(i, parity * spec.couplings["delta"]))
        }
    }
}

public fun ionic(settings: IonicBuilder.() -> Unit): Run = IonicBuilder().apply(settings).start()
