// Compiled programs know the functions of Scans.kt and ScanPlots.kt by one class.
@file:JvmName("ScansKt")
@file:JvmMultifileClass
@file:Suppress("INVISIBLE_REFERENCE")

package dqmc.dsl

import dqmc.analysis.Estimate
import kotlin.internal.LowPriorityInOverloadResolution

/** A setting by the name that it has in a script; `L`, `sites` and `density` are there too. */
public fun Solution.parameter(name: String): Double =
    when (name) {
        "temperature",
        "T" -> temperature
        "mu" -> mu
        "muFromHalfFilling" -> muFromHalfFilling
        "density" -> this[density].mean
        "U".takeIf { spec.system.variedU != null && "U" !in ownParameters } -> U
        else ->
            setting(name)
                ?: run {
                    val known: Set<String> =
                        parameters.keys + allCouplings.keys + furtherSettings.keys + "temperature" + "density"
                    fail("there is no parameter \"$name\" here; there are ${known.joinToString()}")
                }
    }

/** The parameters in which the runs differ, without those that only follow others. */
internal fun List<Solution>.varying(): List<String> {
    val names = flatMap { it.parameters.keys }.distinct()
    fun varies(value: (Solution) -> Any?) = map(value).distinct().size > 1
    fun isImplied(name: String) =
        when (name) {
            "sites" -> groupBy { it.linearSize }.values.all { same -> same.distinctBy { it.sites }.size == 1 }
            "mu" ->
                all { it.filling != null } ||
                    (all { it.spec.filling == null } && !varies { it.furtherSettings["muFromHalfFilling"] })
            "filling" -> all { it.spec.filling == null && it.spec.electrons == null }
            "dtau" ->
                varies { it.beta } &&
                    (maxOf { it.dtau } < 1.15 * minOf { it.dtau } || all { it.spec.ladder.isNotEmpty() })
            else -> false
        }
    val plain = names.filter { name -> varies { it.parameters[name] } && !isImplied(name) }
    return plain + tellingAmplitudes(plain - setOf("sweeps", "seed", "dtau"))
}

/** The site energies and hoppings that tell runs apart which these [parameters] do not. */
private fun List<Solution>.tellingAmplitudes(parameters: List<String>): List<String> {
    val known = map { run -> parameters.map(run::setting) }
    fun groups(names: List<String>) = mapIndexed { k, run -> known[k] + names.map(run.amplitudes::get) }.distinct().size
    if (groups(emptyList()) == distinctBy { it.spec.system to it.spec.ensemble }.size) return emptyList()
    val shared = first().amplitudes.keys.filter { name -> all { name in it.amplitudes } }
    return shared.fold(emptyList()) { chosen, name ->
        if (groups(chosen + name) > groups(chosen)) chosen + name else chosen
    }
}

/** For a parameter that varies: the setting from which it follows, if the script has scanned that. */
internal fun List<Solution>.scannedFor(name: String): String? =
    when (name) {
        "mu" -> "muFromHalfFilling".takeIf { any { it.namesShiftedMu } }
        "filling" -> "electrons".takeIf { distinctBy { it.sites }.size == 1 }
        else -> null
    }?.takeIf { setting -> all { setting in it.furtherSettings && setting !in it.parameters } }

/** All that a table shows of what varies. */
internal fun List<Solution>.columns(): List<String> = varying().flatMap { listOfNotNull(scannedFor(it), it) }

internal val List<Solution>.showTemperature: Boolean
    get() = any { it.namesTemperature } && all { it.spec.ground == null }

/**
 * One row for each run: the parameters that vary, and these observables. Default: the standard observables. Example:
 * `runs.table(energy, doubleOccupancy)`
 */
public fun Iterable<Solution>.table(vararg observables: Observable<Estimate>): Grid {
    val shown = observables.toList().ifEmpty { firstOrNull()?.let { Catalog.always(it.spec) }.orEmpty() }
    return table(
        shown.map { observable -> observable.name to { run: Solution -> run[observable] } },
        shown.map { Symbols.label(Symbols.observable(it.name)) },
    )
}

/** A table of any values of the runs, as in `table("S/N" to { it[spinStructure].at(PI, PI) / it.sites })`. */
public fun <S : Solution> Iterable<S>.table(
    first: Pair<String, (S) -> Any?>,
    vararg others: Pair<String, (S) -> Any?>,
): Grid = table(listOf(first) + others)

internal fun <S : Solution> Iterable<S>.table(
    columns: List<Pair<String, (S) -> Any?>>,
    labels: List<String> = columns.map { it.first },
): Grid {
    val runs = toList()
    runs.warnOfMixedSteps()
    val label: Pair<String, (S) -> Any?> = "label" to { (it as? Run)?.label }
    val method: Pair<String, (S) -> Any?> =
        "method" to { if (it is Run && it.isApproximate) "constrained path (approximate)" else "unbiased" }
    val all =
        listOfNotNull(
            label.takeIf { runs.any { it is Run && it.label.isNotEmpty() } },
            method.takeIf { runs.any { it is Run && it.isApproximate } },
        ) + runs.columns().map { name -> name to { run: S -> run.setting(name) } } + columns
    return Grid(
        all.map { it.first },
        runs.map { run -> all.map { it.second(run) } },
        ScanColumns(all.size - columns.size, labels, runs.showTemperature),
    )
}

/** A table of the user's own rows. */
public fun table(header: List<String>, rows: Iterable<List<Any?>>): Grid {
    ensure(rows.all { it.size == header.size }) { "every row of this table needs ${header.size} cells" }
    return Grid(header.toList(), rows.toList())
}

private const val MOST_STEPS = 10_000_000

/** [count] evenly spaced values, both ends included. Example: `steps(0, 8, 5)` */
public fun steps(from: Number, to: Number, count: Int): List<Double> {
    ensure(count >= 2) { "steps needs a count of 2 or more, not $count" }
    ensure(count <= MOST_STEPS) { "steps makes a list of at most $MOST_STEPS values, not $count" }
    // Rounded, so that 0.3 here and 0.3 typed elsewhere name the same stored run.
    return List(count) {
        "%.12e".format(java.util.Locale.ROOT, (from * (count - 1 - it) + to * it) / (count - 1)).toDouble()
    }
}

/** A `count` that is no whole number gets a clear error. */
@LowPriorityInOverloadResolution
public fun steps(from: Number, to: Number, count: Number): List<Double> {
    ensure(count.toDouble() % 1 == 0.0) {
        val needed = kotlin.math.round(kotlin.math.abs((to - from) / count)).toLong() + 1
        "the last argument of steps is a count, not the step $count; write steps($from, $to, $needed)"
    }
    return steps(from, to, count.toInt())
}

/** [steps], under numpy's name. Example: `linspace(0.1, 1, 10)` */
public fun linspace(start: Number, stop: Number, num: Int = 50): List<Double> = steps(start, stop, num)
