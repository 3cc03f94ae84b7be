package dqmc.spec

import dqmc.engine.Simulation
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.Interaction

/** A named model. Each is an object in the model's own file of the language. */
internal interface Model {
    /** The model's name in a script. */
    val name: String

    /** The names of all that it may keep in [SystemSpec.couplings]. */
    val couplings: List<String>

    val isClassical: Boolean
        get() = false

    /** The engine's lattice, which may have more sites than the user's. */
    fun sites(lattice: Lattice): Lattice = lattice

    /** The terms beside the hopping, the site energies and the Zeeman field. */
    fun interaction(system: SystemSpec): Interaction

    /** μ − muFromHalfFilling. */
    fun halfFillingShift(system: SystemSpec): Double =
        (system.flavors - 1) * system.copy(added = null).onSite.average() / 2

    fun simulation(spec: RunSpec, mu: Double): Simulation = spec.fermionSimulation(mu)

    /** The hopping alone. */
    object Bare : Model {
        override val name: String = "bare"
        override val couplings: List<String> = emptyList()

        override fun interaction(system: SystemSpec): Interaction = Interaction { emptyList() }
    }
}
