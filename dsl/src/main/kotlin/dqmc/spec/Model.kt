package dqmc.spec

import dqmc.engine.Simulation
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.Interaction
import dqmc.text.Refusal
import dqmc.text.oneLine

/** What the name of a model stands for in a description. Each is an object in the model's own file of the language. */
internal interface Model {
    /** The names of all that it may keep in [RunSpec.couplings]. */
    val couplings: List<String>

    val isClassical: Boolean
        get() = false

    /** The engine's lattice, which may have more sites than the user's. */
    fun sites(lattice: Lattice): Lattice = lattice

    /** The terms beside the hopping, the site energies and the Zeeman field. */
    fun interaction(spec: RunSpec): Interaction

    /** μ − muFromHalfFilling. */
    fun halfFillingShift(spec: RunSpec): Double = (spec.flavors - 1) * spec.copy(added = null).onSite.average() / 2

    fun simulation(spec: RunSpec, mu: Double): Simulation = spec.fermionSimulation(mu)

    companion object {
        /** `kondo` is `dqmc.dsl.KondoType`. A worker has only the stored name, and no list has to be kept. */
        fun named(name: String): Model =
            try {
                Class.forName("dqmc.dsl.${name.replaceFirstChar(Char::uppercase)}Type").getField("INSTANCE").get(null)
                    as Model
            } catch (unknown: ClassNotFoundException) {
                throw Refusal("this dqmc has no model \"${oneLine(name)}\"", unknown)
            }
    }
}
