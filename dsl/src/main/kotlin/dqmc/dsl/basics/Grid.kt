package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.store.writeAtomically
import dqmc.text.oneLine
import dqmc.text.plain
import kotlin.io.path.Path

/** Rows of numbers, estimates and text under a header. It prints aligned. */
public class Grid internal constructor(public val header: List<String>, public val rows: List<List<Any?>>) {
    /** Writes CSV. An estimate takes two columns, the second named with `_error`. */
    public fun save(file: String) {
        explaining { Path(file).writeAtomically(Csv.of(this).toByteArray()) }
    }

    override fun toString(): String {
        val cells = (listOf(header) + rows).map { row -> row.map { oneLine(text(it)) } }
        val widths = header.indices.map { column -> cells.maxOf { it[column].length } }
        return cells.joinToString("\n") { row ->
            row.mapIndexed { column, cell -> cell.padEnd(widths[column]) }.joinToString("  ").trimEnd()
        }
    }

    internal companion object {
        fun text(cell: Any?): String =
            when (cell) {
                null -> ""
                is Estimate -> cell.toString()
                is Double -> plain(cell)
                else -> cell.toString()
            }
    }
}
