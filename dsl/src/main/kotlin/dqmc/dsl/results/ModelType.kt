package dqmc.dsl

import dqmc.spec.Model
import dqmc.spec.RunSpec
import dqmc.spec.SystemSpec

/** A named model, as its results show it. */
internal interface ModelType : Model {
    /** The model's couplings by their names in a script. The first is shown even where it is zero. */
    fun parameters(system: SystemSpec): Map<String, Double> =
        couplings.filter(system.couplings::isNumber).associateWith(system.couplings::get)

    /** Further settings for the summary. */
    fun remarks(spec: RunSpec): List<String> = emptyList()

    /** The observables that only this model has. */
    val observables: List<Observable<*>>
        get() = emptyList()

    /** What every run measures and shows, beside the sign, the occupations and the energies of its electrons. */
    val shown: List<Observable<*>>
        get() = emptyList()

    fun warnings(run: Run): List<String> = emptyList()
}

internal val SystemSpec.type: ModelType
    get() = model as ModelType
