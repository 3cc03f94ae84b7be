package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.text.plain
import org.apache.commons.csv.CSVFormat

/** RFC 4180, with every digit of the numbers. */
internal object Csv {
    fun of(grid: Grid): String {
        val hasError = grid.header.indices.map { column -> grid.rows.any { it[column] is Estimate } }
        val header =
            distinct(
                grid.header.flatMapIndexed { column, name ->
                    if (hasError[column]) listOf(name, "${name}_error") else listOf(name)
                }
            )
        val rows =
            grid.rows.map { row ->
                row.flatMapIndexed { column, cell ->
                    if (cell is Estimate) listOf(cell.mean, cell.error)
                    else if (hasError[column]) listOf(cell, null) else listOf(cell)
                }
            }
        return buildString { (listOf(header) + rows).forEach { print(it, this) } }
    }

    fun print(row: List<Any?>, out: Appendable) = CSVFormat.RFC4180.printRecord(out, *row.map(::cell).toTypedArray())

    /** A name that is taken gets `_2`, `_3` and so on. */
    fun distinct(names: List<String>): List<String> {
        val taken = names.toMutableSet()
        return names.mapIndexed { k, name ->
            if (names.indexOf(name) == k) name
            else generateSequence(2, Int::inc).map { "${name}_$it" }.first(taken::add)
        }
    }

    /** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
    private fun cell(value: Any?): String =
        when {
            value == null -> ""
            value is Double && value % 1 == 0.0 -> plain(value)
            value is Number -> value.toString()
            else ->
                value.toString().let {
                    if (it.trimStart().take(1) in setOf("=", "+", "-", "@") || it.take(1) in setOf("\t", "\r")) "'$it"
                    else it
                }
        }
}
