package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.text.plain
import org.apache.commons.csv.CSVFormat

/** RFC 4180, with every digit of the numbers. */
internal object Csv {
    fun of(grid: Grid): String {
        val hasError = grid.header.indices.map { column -> grid.rows.any { it[column] is Estimate } }
        val header =
            grid.header.flatMapIndexed { column, name ->
                if (hasError[column]) listOf(name, "${name}_error") else listOf(name)
            }
        val rows =
            grid.rows.map { row ->
                row.flatMapIndexed { column, cell ->
                    if (cell is Estimate) listOf(cell.mean, cell.error)
                    else if (hasError[column]) listOf(cell, null) else listOf(cell)
                }
            }
        val text = StringBuilder()
        CSVFormat.RFC4180.print(text).use { printer ->
            (listOf(header) + rows).forEach { row -> printer.printRecord(row.map(::cell)) }
        }
        return text.toString()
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
