package dqmc.dsl

import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec
import dqmc.spec.RegionSpec
import dqmc.spec.RunSpec
import dqmc.store.RunRecord
import java.lang.reflect.Method
import java.lang.reflect.Modifier

/** The observables by name, for summaries, stored runs and help. */
internal object Catalog {
    /** What every run of a model measures and shows. */
    fun always(spec: RunSpec): List<Observable<*>> {
        val ofElectrons =
            listOfNotNull(
                averageSign,
                density,
                doubleOccupancy.takeIf { spec.flavors > 1 },
                magnetization.takeIf { !spec.isClassical && !spec.fermions.hasSpinMirror() },
                kineticEnergy,
                potentialEnergy,
                energy,
            )
        return ofElectrons.filterNot { spec.isClassical } + (spec.type as ModelType).shown(spec)
    }

    /** The top-level values and functions of the language that give an observable. */
    private val declarations: List<Method> by lazy {
        languageClasses
            .filter { it.name.endsWith("Kt") && Modifier.isPublic(it.modifiers) }
            .flatMap { it.declaredMethods.asList() }
            .filter {
                Modifier.isPublic(it.modifiers) &&
                    !it.isSynthetic &&
                    Observable::class.java.isAssignableFrom(it.returnType)
            }
            .sortedBy { it.name }
    }

    /** What those give that take just these [arguments], with their variants. */
    private fun declared(vararg arguments: Any): List<Observable<*>> =
        declarations
            .filter { it.parameterTypes.asList() == arguments.map(Any::javaClass) }
            .map { it.invoke(null, *arguments) as Observable<*> }
            .flatMap { listOf(it) + it.variants }

    val builtIn: List<Observable<*>> by lazy {
        declared() + (Axis.entries + standardFormFactors).flatMap { declared(it) }
    }

    /** Every observable whose definition is built in or stored in this description. */
    fun known(spec: RunSpec): Map<String, Observable<*>> {
        val own =
            spec.measurements.flatMap { (quantity) ->
                when (quantity) {
                    is QuantitySpec.Pairs -> declared(FormFactor(quantity.name, quantity.partners, cartesian = false))
                    is QuantitySpec.Operators -> ofOperators(quantity)
                    else -> emptyList()
                }
            }
        val all = builtIn + own
        // The last of a name wins, so a name of the user's is never taken for a part of another observable.
        return (all.filter { it.recipe.isLinear }.map { it.imaginary } + all).associateBy { it.name }
    }

    /** The regions whose steps a record needs. */
    fun regions(record: RunRecord): Set<RegionSpec> =
        record.observables.mapNotNull(::entanglementNamed).flatMapTo(linkedSetOf()) {
            it.dryRun(record.description).regions
        }

    /**
     * Summaries and stored runs know an observable by its name, so a name must have one meaning among those that a run
     * [shows][shown]. Other built-in names are free, so that a new one breaks no script.
     */
    fun checkNames(measurements: List<Measurement>, shown: List<Observable<*>>) {
        val quantities = measurements.map { it.quantity }
        val operators =
            quantities.filterIsInstance<QuantitySpec.Operators>().flatMap { product ->
                listOfNotNull(product.later, product.earlier).map { it.name to (it to product.averaged) }
            }
        val shapes =
            quantities.filterIsInstance<QuantitySpec.Pairs>().map { "the form factor ${it.name}" to it.partners }
        val taken = shown.filter { it !is OperatorObservable }.map { it.name to it.definition }
        val clash = (operators + shapes + taken).distinct().groupBy { it.first }.entries.find { it.value.size > 1 }
        ensure(clash == null) { "two observables are named ${clash?.key}; give each a name of its own" }
    }

    private fun ofOperators(quantity: QuantitySpec.Operators): List<Observable<*>> {
        val a = OperatorObservable(quantity.later.name, quantity.averaged) { quantity.later }
        val earlier = quantity.earlier ?: return listOf(a)
        val b = OperatorObservable(earlier.name, quantity.averaged) { earlier }
        return listOf(correlation(a, b), susceptibility(a, b))
    }
}
