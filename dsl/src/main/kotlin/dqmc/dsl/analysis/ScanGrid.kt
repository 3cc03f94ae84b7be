package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.Interpolation
import dqmc.text.oneLine
import dqmc.text.plain
import java.util.Locale
import java.util.concurrent.ConcurrentHashMap
import kotlin.math.abs
import kotlin.math.ln
import kotlin.math.sign
import kotlin.math.sqrt

/** A value is a polynomial through so many runs along each axis. One through [MORE_POINTS] tells its error. */
private const val POINTS = 4
private const val MORE_POINTS = 6
private const val FEWEST_POINTS = 3

private val TEMPERATURES = setOf("T", "temperature", "beta")

/** One parameter of a scan, with its values in ascending order. The temperature is interpolated in its logarithm. */
internal class GridAxis(val name: String, val values: List<Double>) {
    val isMu: Boolean = name == "mu" || name == "muFromHalfFilling"
    val range: ClosedFloatingPointRange<Double> = values.first()..values.last()
    private val nodes = values.map(::coordinate).toDoubleArray()
    val rule: Interpolation = Interpolation(nodes, POINTS)
    private val otherRule = Interpolation(nodes, if (nodes.size > POINTS) MORE_POINTS else nodes.size - 1)

    fun coordinate(value: Double): Double = if (name == "temperature") ln(value) else value

    fun holds(value: Double): Boolean = abs(value.coerceIn(range) - value) <= 1e-9 * (1 + abs(value))

    fun check(value: Double, place: String = "") =
        ensure(holds(value)) {
            "$name = ${plain(value, 4)}$place lies outside the scan, which has $this; add runs there"
        }

    /**
     * A linear function of the values at the nodes. Its error includes what another order of the polynomial would
     * change beyond the noise, as a multiple of [unit], which errors that go together share.
     */
    fun combine(unit: Estimate, weightsOf: (Interpolation) -> DoubleArray, value: (Int) -> Estimate): Estimate {
        val (weights, others) = weightsOf(rule) to weightsOf(otherRule)
        val used = weights.indices.filter { weights[it] != 0.0 || others[it] != 0.0 }
        val terms = used.map(value)
        val change = Estimate.weightedSum(terms, used.map { others[it] - weights[it] }.toDoubleArray())
        val doubt = sign(change.mean) * sqrt(maxOf(0.0, change.mean * change.mean - change.error * change.error))
        return Estimate.weightedSum(terms + unit, (used.map(weights::get) + doubt).toDoubleArray())
    }

    override fun toString(): String = "$name from ${plain(range.start, 4)} to ${plain(range.endInclusive, 4)}"
}

/** One value of the runs of a grid, as a smooth function of the grid's parameters. */
internal class Surface(private val grid: ScanGrid, value: (Solution) -> Estimate) {
    private val nodes: List<Lazy<Estimate>> = grid.ordered.map { lazy { value(it) } }
    private val units = grid.axes.map { Estimate.of(0.0, 1.0) }

    fun at(point: List<Double>): Estimate =
        at(point, 0, 0).named(nodes.firstOrNull { it.isInitialized() }?.value?.symbol)

    private fun at(point: List<Double>, depth: Int, index: Int): Estimate {
        val axis = grid.axes.getOrNull(depth) ?: return nodes[index].value
        return axis.combine(units[depth], { it.at(axis.coordinate(point[depth])) }) {
            at(point, depth + 1, index * axis.values.size + it)
        }
    }

    /**
     * The mean alone, which is quick. Beyond the grid it goes on in a straight line, so that a fit can tell that it
     * leads there.
     */
    fun mean(point: List<Double>): Double {
        val weights =
            grid.axes.zip(point) { axis, value ->
                val edge = value.coerceIn(axis.range)
                val inside =
                    edge +
                        1e-4 * (axis.values[1].takeIf { value < edge } ?: axis.values[axis.values.size - 2]).minus(edge)
                val (atEdge, beside) = listOf(edge, inside).map { axis.rule.at(axis.coordinate(it)) }
                if (value == edge) atEdge
                else
                    DoubleArray(atEdge.size) {
                        atEdge[it] + (value - edge) * (beside[it] - atEdge[it]) / (inside - edge)
                    }
            }
        fun sum(depth: Int, index: Int): Double {
            val own = weights.getOrNull(depth) ?: return nodes[index].value.mean
            return own.indices.sumOf { if (own[it] == 0.0) 0.0 else own[it] * sum(depth + 1, index * own.size + it) }
        }
        return sum(0, 0)
    }
}

/** A function at a point whose coordinates have errors, which it takes on to first order. */
internal fun ScanGrid.following(point: List<Estimate>, function: (List<Double>) -> Estimate): Estimate {
    val center = point.map { it.mean }
    val value = function(center)
    return point.indices
        .filter { !point[it].isExact }
        .fold(value) { sum, k ->
            val step =
                1e-4 *
                    (axes[k].values.average() - center[k]).let {
                        if (it == 0.0) axes[k].values[1] - axes[k].values[0] else it
                    }
            val slope = (function(center.mapIndexed { d, x -> if (d == k) x + step else x }).mean - value.mean) / step
            sum + (point[k] - center[k]) * slope
        }
        .named(value.symbol)
}

/** The values of a scan at one point between its runs. */
public class GridPoint internal constructor(private val grid: ScanGrid, private val point: List<Estimate>) {
    public operator fun get(observable: Observable<Estimate>): Estimate =
        grid.following(point, grid.surface(observable)::at)

    /** Any value of a run, such as one entry of a table. */
    public fun of(value: (Solution) -> Estimate): Estimate = grid.following(point, Surface(grid, value)::at)

    override fun toString(): String = grid.axes.zip(point) { axis, value -> "${axis.name} = $value" }.joinToString()
}

/** A scan with a run for each combination of its parameters, which gives values between the runs. */
public class ScanGrid internal constructor(runs: List<Solution>, names: List<String>) {
    private val places = runs.map { run ->
        names.map { "%.10e".format(Locale.ROOT, run.parameter(it)).toDouble() + 0.0 }
    }
    internal val axes: List<GridAxis> = names.mapIndexed { d, name ->
        GridAxis(name, places.map { it[d] }.distinct().sorted())
    }
    private val surfaces = ConcurrentHashMap<Observable<Estimate>, Surface>()

    /** With the last axis fastest. */
    internal val ordered: List<Solution> by lazy {
        axes.forEach {
            ensure(it.values.size >= FEWEST_POINTS) {
                "interpolated needs $FEWEST_POINTS or more values of ${it.name}, but the scan has ${it.values.size}"
            }
        }
        val byPlace = runs.indices.groupBy(places::get, runs::get)
        indices(axes.map { it.values.size }).map { at ->
            val place = axes.zip(at) { axis, k -> axis.values[k] }
            byPlace[place]?.singleOrNull()
                ?: fail(
                    "interpolated needs one run for each combination of ${names.joinToString()}, but has ${byPlace[place]?.size ?: 0} at " +
                        names.zip(place) { name, value -> "$name = ${plain(value)}" }.joinToString()
                )
        }
    }

    internal val isComplete: Boolean =
        places.distinct().size == axes.fold(1) { count, axis -> count * axis.values.size }

    internal fun surface(observable: Observable<Estimate>): Surface =
        surfaces.getOrPut(observable) { Surface(this) { it[observable] } }

    /** The value of each axis that has one among these settings, by the index of the axis. */
    internal fun given(settings: Iterable<Pair<String, Number>>): Map<Int, Double> =
        settings.associate { (name, number) ->
            val k = axes.indexOfFirst { it.name == axisName(name) }
            ensure(k >= 0) { "the scan does not vary \"${oneLine(name)}\"; it has $this" }
            k to number.toDouble().let { if (name == "beta") 1 / it else it }.also { axes[k].check(it) }
        }

    internal fun pointOf(given: Map<Int, Double>): List<Double> =
        axes.indices.map { given[it] ?: fail("${axes[it].name} is missing; the scan has $this") }

    /** A point between the runs of a grid, as in `at("T" to 0.45, "mu" to 1.3)`. */
    public fun at(vararg point: Pair<String, Number>): GridPoint =
        GridPoint(this, pointOf(given(point.asList())).map(Estimate::exact))

    override fun toString(): String = axes.joinToString(", and ")
}

private fun axisName(name: String) = if (name in TEMPERATURES) "temperature" else name

/**
 * These runs as a grid over the named parameters; by default over all in which they differ. Example:
 * `runs.interpolated().at("mu" to 1.3).of { it[spinCorrelation].at(1, 0) }`
 */
public fun Iterable<Solution>.interpolated(vararg parameters: String): ScanGrid {
    val runs = toList()
    runs.warnOfMixedSteps()
    val varied = runs.varying().filter { it !in setOf("sweeps", "seed", "dtau") }.map(::axisName)
    val names = parameters.map(::axisName).distinct().ifEmpty { varied }
    ensure(names.isNotEmpty()) { "interpolated needs runs that differ in some parameter" }
    val stray = varied - names.toSet() - listOf("mu").filter { "muFromHalfFilling" in names }.toSet()
    ensure(stray.isEmpty()) {
        "these runs also differ in ${stray.joinToString()}; name that too, or pick runs with where(...)"
    }
    // Over U, a script mostly scans μ − U/2.
    val shifted = ScanGrid(runs, names.map { if (it == "mu" && parameters.isEmpty()) "muFromHalfFilling" else it })
    return ScanGrid(runs, names).let { if (!it.isComplete && shifted.isComplete) shifted else it }.also { it.ordered }
}
