// Compiled programs know the functions of Scans.kt and ScanPlots.kt by one class.
@file:JvmName("ScansKt")
@file:JvmMultifileClass
@file:Suppress("INVISIBLE_REFERENCE")

package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Figure
import dqmc.analysis.plot.Plot
import dqmc.analysis.value.Symbol
import dqmc.spec.suitsCorrection
import dqmc.text.plain
import java.util.function.DoubleUnaryOperator
import kotlin.internal.LowPriorityInOverloadResolution
import kotlin.math.abs
import kotlin.math.ln
import kotlin.math.pow

/** Parameters that say the same, so that none of them splits the curves along another. */
private val ALIKE =
    listOf(setOf("beta", "temperature", "T"), setOf("mu", "muFromHalfFilling", "filling", "electrons", "density"))

private fun List<Solution>.key(name: String) = Key(name, map { it.parameter(name) })

/** All in which the runs differ, as a legend can say it. */
internal fun List<Solution>.keys(): List<Key> {
    val numbers =
        varying().map { name ->
            if (name == "beta" && showTemperature) key("temperature")
            else (scannedFor(name) ?: name).let { own -> Key(own, map { it.setting(own) }) }
        }
    val texts =
        mapOf<String, (Solution) -> String>(
            "label" to { (it as? Run)?.label.orEmpty() },
            "model" to { it.spec.system.model.name },
            "method" to
                {
                    when {
                        it is Exact -> "exact"
                        it !is Run -> "broad histogram"
                        it.isApproximate -> "constrained path"
                        else -> "DQMC"
                    }
                },
            "trotter" to { if (it.trotter == corrected) "corrected" else "" },
            "cell" to { "${it.choices["cell"]}" },
            "boundary" to { it.spec.lattice.boundaries.distinct().joinToString("/").lowercase() },
        )
    val others = texts.map { (name, text) -> Key(name, map(text)) }.filter { it.count > 1 }
    // Free electrons and exact solutions have nothing to correct, so only interacting runs can differ in that.
    val differInStep =
        filter { it is Run && !it.spec.isClassical && it.spec.suitsCorrection }
            .distinctBy { it.trotter == corrected }
            .size > 1
    return others.filter { it.name != "trotter" || differInStep } +
        numbers.filter { key -> key.name != "dtau" || others.none { it.name == "method" } }
}

/** The formula that these values of the runs share, in which a number that is N in every run is called so. */
internal fun List<Solution>.labelOf(values: List<Estimate>): String =
    Symbol.shared(values.map { it.symbol }) { numbers ->
        val named =
            mapOf<String, (Solution) -> Number>(
                "N" to { it.sites },
                "L" to { it.linearSize },
                "\\beta" to { it.beta },
                "T" to { it.temperature },
                "U" to { it.U },
            )
        val isConstant = numbers.distinct().size == 1
        named.entries
            .find { (name, value) ->
                (!isConstant || name == "N" && numbers.first() > 4) &&
                    zip(numbers).all { (run, number) -> value(run).toDouble() == number }
            }
            ?.key
            ?: (named - "N").entries.firstNotNullOfOrNull { (name, value) ->
                if (isConstant) null
                else exponentOf(numbers, map { value(it).toDouble() })?.let { "$name^{${plain(it, 4)}}" }
            }
    }

/** The p with which every number is its base to the power p, if there is one. */
private fun exponentOf(numbers: List<Double>, bases: List<Double>): Double? {
    val far = bases.indices.maxBy { abs(ln(bases[it])) }
    return (ln(numbers[far]) / ln(bases[far])).takeIf { p ->
        numbers.zip(bases).all { (number, base) -> abs(base.pow(p) / number - 1) < 1e-9 }
    }
}

private fun <S : Solution> Iterable<S>.plotted(
    name: String?,
    against: String?,
    by: String?,
    value: (S) -> Estimate,
): Plot {
    val runs = toList()
    ensure(runs.isNotEmpty()) { "there are no runs to plot" }
    runs.warnOfMixedSteps()
    val keys = runs.keys()
    val chosen = by?.let { wanted -> keys.find { it.name == wanted } ?: runs.key(wanted) }
    val x =
        against?.let(runs::key)
            ?: keys.filter { key -> key.name != by && ALIKE.none { key.name in it && by in it } }.likelyAxis()
            ?: keys.filter { it.name != by }.likelyAxis()
            ?: fail("these runs differ in no parameter; name the axis, as in against = \"U\"")
    val taken = listOfNotNull(x.name, by).flatMap { own -> ALIKE.find { own in it } ?: setOf(own) }
    val values = runs.map(value)
    val formula = runs.labelOf(values)
    val plot =
        plotCurves(
            x,
            name ?: formula.ifEmpty { "value" },
            values,
            curvesOf(x, listOfNotNull(chosen), keys.filter { it.name !in taken }),
        )
    return if (formula.isEmpty()) plot else plot.showing(formula + x.label)
}

/**
 * An observable [against] a parameter, with a curve for each value of [by] and of whatever else varies. Example:
 * `runs.plot(against = "T") { it[spinStructure].at(PI, PI) / it.sites }`
 */
public fun Iterable<Solution>.plot(observable: Observable<Estimate>, against: String, by: String? = null): Plot =
    plotted(null, against, by) { it[observable] }

/** Plots an observable against the parameter that has the most values. */
@JvmName("plotAlong")
@LowPriorityInOverloadResolution
public fun Iterable<Solution>.plot(
    observable: Observable<Estimate>,
    against: String? = null,
    by: String? = null,
): Plot = plotted(null, against, by) { it[observable] }

/** Plots any value of the runs, under this [name]. */
public fun <S : Solution> Iterable<S>.plot(
    name: String,
    against: String,
    by: String? = null,
    value: (S) -> Estimate,
): Plot = plotted(name, against, by, value)

/** Plots any value of the runs, and labels it by its own formula, such as S(π,π)/N. */
@JvmName("plotAlong")
@LowPriorityInOverloadResolution
public fun <S : Solution> Iterable<S>.plot(
    name: String? = null,
    against: String? = null,
    by: String? = null,
    value: (S) -> Estimate,
): Plot = plotted(name, against, by, value)

/**
 * Adds estimates with their error bars, under a name for the legend. Example: `plot.points("a", listOf(1),
 * listOf(run[energy])).joinedPoints("b", runs.map { it.T }, runs.map { it[energy] })`
 */
public fun Plot.points(name: String, x: Iterable<Number>, y: Iterable<Estimate>): Plot =
    points(name, x.toDoubles(), y.toList())

/** Adds estimates with their error bars, joined by lines. */
public fun Plot.joinedPoints(name: String, x: Iterable<Number>, y: Iterable<Estimate>): Plot =
    joinedPoints(name, x.toDoubles(), y.toList())

/** Plain numbers, with these [errors] or none. */
public fun Plot.points(name: String, x: Iterable<Number>, y: Iterable<Number>, errors: Iterable<Number>? = null): Plot =
    points(name, x, estimates(y, errors))

public fun Plot.joinedPoints(
    name: String,
    x: Iterable<Number>,
    y: Iterable<Number>,
    errors: Iterable<Number>? = null,
): Plot = joinedPoints(name, x, estimates(y, errors))

private fun estimates(values: Iterable<Number>, errors: Iterable<Number>?): List<Estimate> {
    ensure(errors == null || errors.count() == values.count()) {
        "there are ${values.count()} values, but ${errors?.count()} errors"
    }
    return values.zip(errors ?: values.map { 0 }, ::estimate)
}

/**
 * Adds a line through these numbers. Example: `plot.line("a", listOf(0, 1), listOf(2, 3)).curve("b", 0, 1) { t -> t * t
 * }`
 */
public fun Plot.line(name: String, x: Iterable<Number>, y: Iterable<Number>): Plot =
    line(name, x.toDoubles(), y.toDoubles())

/** A line in a pale band of the errors. Example: `plot.band("energy", runs.map { it.T }, runs.map { it[energy] })` */
public fun Plot.band(name: String, x: Iterable<Number>, y: Iterable<Estimate>): Plot =
    band(name, x.toDoubles(), y.map { it.mean }.toDoubles(), y.map { it.error }.toDoubles())

/** Adds the curve of a function. */
public fun Plot.curve(name: String, from: Number, to: Number, function: (Double) -> Number): Plot =
    curve(name, from.toDouble(), to.toDouble(), DoubleUnaryOperator { function(it).toDouble() })

/**
 * Several figures as one, lettered and aligned. Those with the same curves share a legend. Default: up to three in a
 * row; four make a square. Example: `panels(plot, plot.logY(), perRow = 1)`
 */
public fun panels(vararg figures: Figure, perRow: Int? = null): Figure = panels(figures.asList(), perRow)

public fun panels(figures: Iterable<Figure>, perRow: Int? = null): Figure =
    Figure.panels(figures.toList(), perRow ?: if (figures.count() == 4) 2 else 3)

/**
 * Shows a figure, a table or any value at once. A script saves a figure and prints its path. Example: `runs.forEach {
 * show(it[spinStructure].plot()) }`
 */
public fun show(value: Any?) {
    Session.current.display(value)
}

/** The values of the runs, each under the formula that they share. */
internal fun <S : Solution> Iterable<S>.alike(value: (S) -> Estimate): List<Estimate> {
    val values = map(value)
    val formula = toList().labelOf(values).trim('$')
    return values.map { it.named(if (formula.isEmpty()) null else Symbol.of { formula }) }
}
