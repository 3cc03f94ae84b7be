package dqmc.notebook

import dqmc.analysis.plot.Figure
import dqmc.analysis.table.DataTable
import dqmc.dsl.Grid
import dqmc.dsl.MatsubaraFunction
import dqmc.dsl.Run
import dqmc.dsl.Series
import dqmc.dsl.Summary
import dqmc.dsl.Table
import dqmc.repl.tablesOf
import dqmc.repl.textOf
import dqmc.report.Html
import java.nio.ByteBuffer
import java.util.Base64

/** A value in the forms from which a notebook picks the richest. */
internal object Rendering {
    private const val MOST_ROWS = 40
    private const val MOST_LINES = 200

    /** A figure is shown at about one and a half times its size in print. */
    private const val PIXELS_PER_DOT = 0.42
    private const val PNG_WIDTH_AT = 16

    private const val STYLE =
        "<style>.dqmc td,.dqmc th{text-align:left!important}.dqmc p.warning{border-left:4px solid #d55e00;padding-left:.5em}</style>"

    fun of(value: Any?): Map<String, Any?> {
        if (value is Figure) {
            val png = value.png()
            val width = (PIXELS_PER_DOT * ByteBuffer.wrap(png).getInt(PNG_WIDTH_AT)).toInt()
            return mapOf(
                "data" to mapOf("text/plain" to "$value", "image/png" to Base64.getEncoder().encodeToString(png)),
                "metadata" to mapOf("image/png" to mapOf("width" to width)),
            )
        }
        val grids = tablesOf(value) ?: gridOf(value)?.let(::listOf)
        val text =
            grids?.joinToString("\n\n") { grid ->
                "$grid".lineSequence().take(MOST_LINES).joinToString("\n") +
                    if (grid.rows.size >= MOST_LINES) "\n…" else ""
            } ?: textOf(value)
        val html =
            grids?.joinToString("") { Html.table(it, MOST_ROWS) }
                ?: (value as? Run)?.let { Html.tag("strong", Summary.heading(it)) + Html.run(it) }
        // The classes keep MathJax from reading a user's dollar signs.
        val rich =
            listOfNotNull(html).associate {
                "text/html" to "$STYLE<div class=\"dqmc tex2jax_ignore mathjax_ignore\">$it</div>"
            }
        return mapOf("data" to mapOf("text/plain" to text) + rich, "metadata" to emptyMap<String, Any>())
    }

    private fun gridOf(value: Any?): Grid? =
        when (value) {
            is Grid -> value
            is Table<*> -> value.toGrid()
            is Series -> value.toGrid()
            is MatsubaraFunction -> value.toGrid()
            is DataTable ->
                List(value.columns.size) { value.text(it + 1) }
                    .let { columns -> Grid(value.columns, List(value.size) { row -> columns.map { it[row] } }) }
            else -> null
        }
}
