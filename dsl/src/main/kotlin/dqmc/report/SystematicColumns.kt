package dqmc.report

import dqmc.analysis.Estimate
import dqmc.dsl.Run
import dqmc.dsl.SystematicError
import dqmc.dsl.averageSign
import dqmc.spec.RunSpec
import kotlin.math.round

/** The systematic errors of a run's observables, each with its own error bar, for the exports. */
internal class SystematicColumns(private val run: Run) {
    private val views =
        run.systematicErrors.associateWith { cause ->
            cause.views.map { view -> Flattened.all(run) { view[it] }.associateBy { it.name } }
        }

    /** By the name of the column. An entry that a companion lacks, as every other time, is NaN. */
    fun of(flat: Flattened): Map<String, DoubleArray> =
        views.keys
            .filter { flat.name != averageSign.name }
            .flatMap { cause -> names(cause.name).zip(columns(cause, flat)) }
            .toMap()

    private fun columns(cause: SystematicError, flat: Flattened): List<DoubleArray> {
        val parts = views.getValue(cause).map { it[flat.name]?.columns ?: return emptyList() }
        val rows = parts.map { part -> part.means.indices.associateBy { place(part, it) } }
        val (means, errors) = List(2) { DoubleArray(flat.columns.means.size) { Double.NaN } }
        for (k in means.indices) {
            val place = place(flat.columns, k)
            val values =
                parts.zip(rows) { part, own -> own[place]?.let { Estimate.of(part.means[it], part.errors[it]) } }
            if (null in values) continue
            val error = cause.combine(values.filterNotNull(), flat.name)
            means[k] = error.mean
            errors[k] = error.error
        }
        return listOf(means, errors)
    }

    private fun place(columns: Flattened.Columns, row: Int) = columns.coordinates.map { round(it[row] * 1e9) + 0.0 }

    companion object {
        private fun names(cause: String) = listOf("${cause}Error", "${cause}Error_error")

        /** The columns that a run of this description can have. */
        fun namesFor(spec: RunSpec): List<String> =
            if (spec.isClassical || !spec.conventions.hasCompanions) emptyList()
            else
                names("step") +
                    names("projection").filter { spec.ground != null } +
                    names("constraint").filter { spec.isWalk }
    }
}
