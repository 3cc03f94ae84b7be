package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.IsingSimulation
import dqmc.engine.Simulation
import dqmc.engine.model.Interaction
import dqmc.engine.model.IsingModel
import dqmc.spec.RunSpec

/** H = −J Σ σ_i σ_j. */
public class IsingBuilder internal constructor() : ModelBuilder("ising") {
    private val jSetting = Setting.finite("1")

    /** 1 by default. */
    public var J: Number by jSetting

    override fun complete(common: RunSpec): RunSpec {
        ensure(common.lattice.cell?.links.orEmpty().all { it.strength == 1.0 }) {
            "ising does not support bonds with a strength"
        }
        return common.copy(couplings = common.couplings.with("J" to (jSetting.double ?: 1.0)))
    }
}

internal object IsingType : ModelType {
    override val rank: Int = 3
    override val couplings: List<String> = listOf("J")
    override val isClassical: Boolean = true

    override fun interaction(spec: RunSpec): Interaction = error("the Ising model has no electrons")

    override fun simulation(spec: RunSpec, mu: Double): Simulation =
        IsingSimulation(IsingModel(spec.lattice.built, spec.couplings["J"]), spec.beta, spec.algorithm.acceptance)

    override fun shown(spec: RunSpec): List<Observable<*>> = listOf(energy, magnetization, specificHeat, binderCumulant)
}

/** Starts a simulation of the classical Ising model, and returns at once. */
public fun ising(settings: IsingBuilder.() -> Unit): Run = IsingBuilder().apply(settings).start()

private fun classical(name: String, definition: String, read: Reader.() -> Estimate): Observable<Estimate> =
    Observable(
        Recipe(name, definition) {
            ensure(spec.isClassical) { "$name is an observable of ising, not of ${spec.model}" }
            read()
        }
    )

public val specificHeat: Observable<Estimate> =
    Observable(
        Recipe("specificHeat", "beta^2 Var(E) / N; for electrons E is H - mu N, at a fixed mu") {
            if (spec.isClassical)
                (column(IsingSimulation.ENERGY_SQUARED) - column(IsingSimulation.ENERGY).pow(2)) *
                    (spec.beta * spec.beta * sites)
            else heatOfElectrons()
        }
    )

public val binderCumulant: Observable<Estimate> =
    classical("binderCumulant", "1 - <m^4> / (3 <m^2>^2)") {
        1 - column(IsingSimulation.MAGNETIZATION_FOURTH) / column(IsingSimulation.MAGNETIZATION_SQUARED).pow(2) / 3
    }

public val magneticSusceptibility: Observable<Estimate> =
    classical("magneticSusceptibility", "beta N (<m^2> - <|m|>^2)") {
        (column(IsingSimulation.MAGNETIZATION_SQUARED) - column(IsingSimulation.MAGNETIZATION).pow(2)) *
            (spec.beta * sites)
    }
