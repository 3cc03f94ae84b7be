package dqmc.report

import dqmc.dsl.Grid
import dqmc.dsl.Notes
import dqmc.dsl.Run
import dqmc.dsl.Summary
import dqmc.dsl.beyondErrorBars
import dqmc.dsl.ifDefined

/** Pieces of a page, in which all text is escaped. */
internal object Html {
    fun escape(text: String): String = text.replace(Regex("[&<>\"'$\\\\]")) { "&#${it.value[0].code};" }

    fun tag(kind: String, text: String, style: String? = null): String =
        "<$kind${style?.let { " class=\"$it\"" }.orEmpty()}>${escape(text)}</$kind>"

    /** Of more than [most] rows, it shows the first and the last ones. */
    fun table(whole: Grid, most: Int = Int.MAX_VALUE): String {
        val grid = whole.shown
        fun row(cells: List<Any?>, kind: String) =
            cells.joinToString("", "<tr>", "</tr>\n") { tag(kind, Grid.text(it)) }
        val isCut = grid.rows.size > most
        val rows =
            if (isCut) grid.rows.take(most / 2) + listOf(grid.header.map { "…" }) + grid.rows.takeLast(most / 2)
            else grid.rows
        val count = if (isCut) tag("p", "${grid.rows.size} rows") else ""
        return "<div><table>${row(grid.header, "th")}${rows.joinToString("") { row(it, "td") }}</table>$count</div>\n"
    }

    /** Its settings, its remarks, and a value of each observable that is defined. */
    fun run(run: Run, facts: List<String> = emptyList()): String {
        val rows =
            run.observables.mapNotNull { observable ->
                ifDefined { Summary.highlight(run.peek(observable)) }
                    ?.let { listOf(observable.name, "$it", observable.definition) }
            }
        return (Summary.parameters(run) + Summary.performance(run) + facts).joinToString(
            "<br>",
            "<p>",
            "</p>\n",
            transform = ::escape,
        ) +
            (beyondErrorBars(run).map { tag("p", "Beyond the error bars: $it", "note") } +
                    Notes.of(run).map { tag("p", "Note: $it", "note") } +
                    run.warnings.map { tag("p", "Warning: $it", "warning") })
                .joinToString("") +
            table(Grid(listOf("observable", "value", "definition"), rows))
    }
}
