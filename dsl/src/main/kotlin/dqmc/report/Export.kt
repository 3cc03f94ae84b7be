package dqmc.report

import dqmc.analysis.Estimate
import dqmc.dsl.Csv
import dqmc.dsl.DqmcException
import dqmc.dsl.Green
import dqmc.dsl.Grid
import dqmc.dsl.MomentumTable
import dqmc.dsl.Notes
import dqmc.dsl.Observable
import dqmc.dsl.Run
import dqmc.dsl.Series
import dqmc.dsl.Structure
import dqmc.dsl.Susceptibility
import dqmc.dsl.Table
import dqmc.store.RunRecord
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive

/** An observable as flat lists: one value for each combination of the axes, the last fastest. */
internal class Flattened(
    val name: String,
    val definition: String,
    val axes: List<String>,
    val shape: List<Int>,
    val rows: List<List<Any?>>,
) {
    val estimates: List<Estimate> = rows.map { it.last() as Estimate }

    fun coordinates(axis: Int): List<Double> = rows.map { it[axis] as Double }

    companion object {
        /** What is undefined, such as the compressibility of an empty band, is left out. */
        fun all(run: Run): List<Flattened> =
            run.observables
                .flatMap { listOfNotNull(it, companion(run, it)) }
                .flatMap { listOfNotNull(it, imaginaryPart(run, it)) }
                .distinctBy { it.name }
                .mapNotNull { observable ->
                    try {
                        of(observable, run.peek(observable))
                    } catch (_: DqmcException) {
                        null
                    }
                }

        /** What was measured along with a table, and is no entry of it. */
        private fun companion(run: Run, observable: Observable<*>): Observable<*>? =
            when (observable) {
                is Green -> observable.hole.takeIf { run.spec.electrons != null }
                is Structure -> observable.staggered.takeIf { run.peek(observable).hidesStaggered }
                is Susceptibility -> observable.staggered.takeIf { run.peek(observable).hidesStaggered }
                else -> null
            }

        /** Summed over the orbitals, a table by momentum is real. */
        private fun imaginaryPart(run: Run, observable: Observable<*>): Observable<*>? {
            if (!observable.recipe.isLinear) return null
            val isComplex = observable.dryRun(run.spec).used.any { it.probe.quantity().isComplex(run.spec.fermions) }
            return observable.imaginary.takeIf { isComplex && run.peek(observable) !is MomentumTable<*> }
        }

        private fun of(observable: Observable<*>, value: Any?): Flattened {
            fun flat(axes: List<String>, shape: List<Int>, rows: List<List<Any?>>) =
                Flattened(observable.name, observable.definition, axes, shape, rows)
            return when (value) {
                is Series ->
                    flat(
                        listOf(value.axis),
                        listOf(value.grid.size),
                        value.grid.zip(value.estimates) { x, y -> listOf(x, y) },
                    )
                is Table<*> ->
                    value.toGrid().let { grid ->
                        flat(
                            grid.header.dropLast(1),
                            value.shape + listOfNotNull((value.entries.first().value() as? Series)?.grid?.size),
                            grid.rows,
                        )
                    }
                else -> flat(emptyList(), emptyList(), listOf(listOf(value)))
            }
        }
    }
}

/** The results of runs for other programs. */
internal class Export(val runs: List<Run>) {
    val results: List<List<Flattened>> = runs.map(Flattened::all)

    fun parameters(run: Run): Map<String, Double> =
        if (run.spec.isClassical) run.parameters else run.parameters + ("mu" to run.mu)

    /** Everything that qualifies the numbers. */
    fun remarks(run: Run): List<String> = Notes.of(run) + run.warnings

    /** One row for each value. */
    fun csv(): String {
        val names = runs.flatMap { parameters(it).keys }.distinct()
        val axes = results.flatten().flatMap { it.axes }.distinct()
        val rows =
            runs.zip(results).flatMap { (run, observables) ->
                val settings = parameters(run)
                val start =
                    listOf(run.spec.key, run.label, "${run.spec.model}", "${run.spec.lattice}") +
                        names.map { settings[it] ?: run.allCouplings[it] }
                val remarks = remarks(run).joinToString(" | ")
                observables.flatMap { flat ->
                    flat.rows.zip(flat.estimates) { row, value ->
                        start +
                            flat.name +
                            axes.map { row.getOrNull(flat.axes.indexOf(it)) } +
                            value.mean +
                            value.error +
                            remarks
                    }
                }
            }
        return Csv.of(
            Grid(
                listOf("run", "label", "model", "lattice") +
                    names +
                    "observable" +
                    axes +
                    listOf("mean", "error", "remarks"),
                rows,
            )
        )
    }

    fun json(): String {
        fun number(value: Double) = JsonPrimitive(value.takeIf { it.isFinite() })
        fun numbers(values: List<Double>) = JsonArray(values.map(::number))
        fun observable(flat: Flattened): JsonObject {
            fun column(part: (Estimate) -> Double) =
                numbers(flat.estimates.map(part)).let { if (flat.axes.isEmpty()) it.single() else it }
            val values =
                mapOf(
                    "definition" to JsonPrimitive(flat.definition),
                    "mean" to column { it.mean },
                    "error" to column { it.error },
                )
            val axes =
                JsonObject(flat.axes.withIndex().associate { (axis, name) -> name to numbers(flat.coordinates(axis)) })
            return JsonObject(
                if (flat.axes.isEmpty()) values
                else values + ("shape" to JsonArray(flat.shape.map(::JsonPrimitive))) + ("axes" to axes)
            )
        }
        val entries =
            runs.zip(results) { run, observables ->
                JsonObject(
                    mapOf(
                        "run" to JsonPrimitive(run.spec.key),
                        "label" to JsonPrimitive(run.label),
                        "parameters" to JsonObject(parameters(run).mapValues { number(it.value) }),
                        "remarks" to JsonArray(remarks(run).map(::JsonPrimitive)),
                        "observables" to JsonObject(observables.associate { it.name to observable(it) }),
                        "record" to Json.encodeToJsonElement(RunRecord.serializer(), run.record),
                    )
                )
            }
        return JsonObject(mapOf("runs" to JsonArray(entries))).toString()
    }
}
