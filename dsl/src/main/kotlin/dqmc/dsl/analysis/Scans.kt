package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Plot
import dqmc.text.plain

/** A setting by the name that it has in a script; `L`, `sites` and `density` are there too. */
public fun Solution.parameter(name: String): Double =
    when (name) {
        "temperature",
        "T" -> temperature
        "mu" -> mu
        "muFromHalfFilling" -> muFromHalfFilling
        "density" -> this[density].mean
        in parameters -> parameters.getValue(name)
        in allCouplings -> allCouplings.getValue(name)
        else ->
            fail(
                "there is no parameter \"$name\" here; there are ${(parameters.keys + allCouplings.keys + "temperature" + "density").joinToString()}"
            )
    }

/** The parameters in which the runs differ, without those that only follow others. */
internal fun List<Solution>.varying(): List<String> {
    val names = flatMap { it.parameters.keys }.distinct()
    fun varies(value: (Solution) -> Any?) = map(value).distinct().size > 1
    fun isImplied(name: String) =
        when (name) {
            "sites" -> groupBy { it.L }.values.all { same -> same.distinctBy { it.sites }.size == 1 }
            "mu" -> all { it.filling != null } || (all { it.spec.filling == null } && !varies { it.muFromHalfFilling })
            "filling" -> all { it.spec.filling == null && it.spec.electrons == null }
            "dtau" -> varies { it.beta } && maxOf { it.dtau } < 1.15 * minOf { it.dtau }
            else -> false
        }
    return names.filter { name -> varies { it.parameters[name] } && !isImplied(name) }
}

/** One row for each run: the parameters that vary, and these observables. */
public fun Iterable<Solution>.table(vararg observables: Observable<Estimate>): Grid {
    val shown = observables.toList().ifEmpty { firstOrNull()?.let { Catalog.always(it.spec) }.orEmpty() }
    return table(shown.map { observable -> observable.name to { run: Solution -> run[observable] } })
}

/** With columns of any values, as in `table("S/N" to { it[spinStructure].at(PI, PI) / it.sites })`. */
public fun <S : Solution> Iterable<S>.table(
    first: Pair<String, (S) -> Any?>,
    vararg others: Pair<String, (S) -> Any?>,
): Grid = table(listOf(first) + others)

internal fun <S : Solution> Iterable<S>.table(columns: List<Pair<String, (S) -> Any?>>): Grid {
    val runs = toList()
    val label: Pair<String, (S) -> Any?> = "label" to { (it as? Run)?.label }
    val method: Pair<String, (S) -> Any?> =
        "method" to { if (it is Run && it.isApproximate) "constrained path (approximate)" else "unbiased" }
    val all =
        listOfNotNull(
            label.takeIf { runs.any { it is Run && it.label.isNotEmpty() } },
            method.takeIf { runs.any { it is Run && it.isApproximate } },
        ) +
            runs.varying().map { name -> name to { run: S -> run.parameters[name] ?: run.allCouplings[name] } } +
            columns
    return Grid(all.map { it.first }, runs.map { run -> all.map { it.second(run) } })
}

/** A table of the user's own rows. */
public fun table(header: List<String>, rows: Iterable<List<Any?>>): Grid {
    ensure(rows.all { it.size == header.size }) { "every row of this table needs ${header.size} cells" }
    return Grid(header.toList(), rows.toList())
}

/** An observable [against] a parameter, with one curve for each value of the parameter [by]. */
public fun Iterable<Solution>.plot(observable: Observable<Estimate>, against: String, by: String? = null): Plot =
    plot(observable.name, against, by) { it[observable] }

/** The same for any value. */
public fun <S : Solution> Iterable<S>.plot(
    name: String,
    against: String,
    by: String? = null,
    value: (S) -> Estimate,
): Plot {
    ensure(any()) { "there are no runs to plot" }
    val curves = groupBy { run -> by?.let(run::parameter) ?: 0.0 }.toSortedMap()
    return curves.entries.fold(Plot.of(against, name)) { plot, (group, members) ->
        val sorted = members.sortedBy { it.parameter(against) }
        plot.joinedPoints(
            by?.let { "$it = ${plain(group)}" } ?: name,
            sorted.map { it.parameter(against) }.toDoubleArray(),
            sorted.map(value),
        )
    }
}

/** [Plot.points] for any numbers. */
public fun Plot.points(name: String, x: Iterable<Number>, y: Iterable<Estimate>): Plot =
    points(name, x.toDoubles(), y.toList())

/** [Plot.joinedPoints] for any numbers. */
public fun Plot.joinedPoints(name: String, x: Iterable<Number>, y: Iterable<Estimate>): Plot =
    joinedPoints(name, x.toDoubles(), y.toList())

/** [Plot.line] for any numbers. */
public fun Plot.line(name: String, x: Iterable<Number>, y: Iterable<Number>): Plot =
    line(name, x.toDoubles(), y.toDoubles())

/** [count] evenly spaced values, both ends included. */
public fun steps(from: Number, to: Number, count: Int): List<Double> {
    ensure(count >= 2) { "steps needs a count of 2 or more, not $count" }
    // Rounded, so that 0.3 here and 0.3 typed elsewhere name the same stored run.
    return List(count) {
        "%.12e".format(java.util.Locale.ROOT, (from * (count - 1 - it) + to * it) / (count - 1)).toDouble()
    }
}
