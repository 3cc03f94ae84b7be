package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Plot
import dqmc.text.oneLine
import dqmc.text.plain

/** Something in which the rows of a scan differ, with its value in each: a number or a text. */
internal class Key(val name: String, val values: List<Any?>, val label: String = Symbols.parameter(name)) {
    val count: Int = values.distinct().size

    val isNumeric: Boolean = values.all { it is Number || it is Estimate }

    /** It says how a run was made, not what was simulated. */
    val isTechnical: Boolean = name in setOf("sweeps", "seed", "dtau", "label")

    fun number(row: Int): Double =
        values[row].let { (it as? Estimate)?.mean ?: (it as? Number)?.toDouble() }
            ?: fail("${oneLine(name)} is no number in row ${row + 1}, so it cannot be an axis")

    fun describe(row: Int): String? =
        values[row]?.let {
            if (it is Number) "$label = ${plain(it.toDouble()).replace('-', '−')}" else Symbols.literal("$it")
        }
}

/** The key that is most likely meant for the horizontal axis: that with the most values, and rather not the size. */
internal fun List<Key>.likelyAxis(): Key? = filter {
    it.isNumeric
}
    .maxWithOrNull(
        compareBy(
            { it.name !in setOf("sweeps", "seed", "realization") },
            { it.count },
            { !it.isTechnical },
            { it.name != "L" },
        )
    )

/**
 * The rows of each curve along [x], by its name in the legend. Beside the [chosen] keys, one of the [others] splits the
 * curves if points would otherwise share their x, or if it is physical and does not just follow x.
 */
internal fun curvesOf(x: Key, chosen: List<Key>, others: List<Key>): Map<String, List<Int>> {
    fun groups(keys: List<Key>) = x.values.indices.groupBy { row -> keys.map { it.values[row] } }.values
    val keys =
        others.sortedWith(compareBy({ it.isTechnical }, { it.count })).fold(chosen) { keys, key ->
            val finer = groups(keys + key)
            val partsPoints = groups(keys + key + x).size > groups(keys + x).size
            val isOwnCurve = !key.isTechnical && finer.size > groups(keys).size && 2 * finer.size <= x.values.size
            if (partsPoints || isOwnCurve) keys + key else keys
        }
    val order =
        keys.fold(Comparator<List<Int>> { _, _ -> 0 }) { before, key ->
            before.thenBy { rows -> if (key.isNumeric) key.number(rows.first()) else 0.0 }
        }
    return groups(keys)
        .sortedWith(order)
        .groupBy { rows -> keys.mapNotNull { it.describe(rows.first()) }.filter { it.isNotEmpty() }.joinToString() }
        .mapValues { (_, same) -> same.flatten().sortedBy(x::number) }
}

/** Points that share their x are not joined. A row without a value is left out. */
internal fun plotCurves(x: Key, label: String, values: List<Estimate?>, curves: Map<String, List<Int>>): Plot =
    curves.entries.fold(Plot.of(x.label, label)) { plot, (name, all) ->
        val rows = all.filter { values[it] != null }
        val places = rows.map(x::number).toDoubleArray()
        val points = rows.mapNotNull(values::get)
        val shown = name.ifEmpty { label }
        when {
            rows.isEmpty() -> plot
            places.distinct().size < rows.size -> plot.points(shown, places, points)
            rows.size > MOST_MARKERS -> plot.band(shown, places.asList(), points)
            else -> plot.joinedPoints(shown, places, points)
        }
    }

private const val MOST_MARKERS = 150
