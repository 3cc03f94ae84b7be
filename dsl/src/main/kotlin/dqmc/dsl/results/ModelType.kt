package dqmc.dsl

import dqmc.spec.Model
import dqmc.spec.RunSpec

/** A named model, as its results show it. The object `XType` belongs to the model that is stored as `x`. */
internal interface ModelType : Model {
    /** Runs that are loaded together are sorted by this, and then by the name. */
    val rank: Int
        get() = Int.MAX_VALUE

    /** Its couplings by their names in a script. The first is shown even where it is zero. */
    fun parameters(spec: RunSpec): Map<String, Double> =
        couplings.filter(spec.couplings::isNumber).associateWith(spec.couplings::get)

    /** Further settings for the summary. */
    fun remarks(spec: RunSpec): List<String> = emptyList()

    /** What every run measures and shows, beside the sign, the occupations and the energies of its electrons. */
    fun shown(spec: RunSpec): List<Observable<*>> = emptyList()

    fun warnings(run: Run): List<String> = emptyList()
}
