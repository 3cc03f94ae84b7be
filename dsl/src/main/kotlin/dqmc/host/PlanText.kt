package dqmc.host

import dqmc.dsl.Grid
import dqmc.run.Plan
import dqmc.text.bytesText
import dqmc.text.durationText
import dqmc.text.plain

/** What `dqmc run --plan` prints. Without a number of [cores], every task is a job of its own. */
internal fun planText(rows: List<Plan.Row>, cores: Int?): String {
    if (rows.isEmpty()) return "The script declares no run."
    fun wall(some: List<Plan.Row>) = durationText(Plan.wallSeconds(some, cores ?: Int.MAX_VALUE))
    fun hours(seconds: Double) = plain(seconds / 3600, 2)
    fun state(row: Plan.Row) =
        when (row.savedShare) {
            0.0 -> "new"
            1.0 -> "stored"
            else -> "${(100 * row.savedShare).toInt()}% saved"
        }
    val table =
        Grid(
            listOf("run", "sweeps", "state", "memory a chain", "disk", "core-hours", "wall time"),
            rows.map {
                val needs = listOf(bytesText(it.memory), bytesText(it.disk), hours(it.seconds), wall(listOf(it)))
                listOf(it.record.title, it.record.sweeps, state(it)) + needs
            },
        )
    val place =
        cores?.let { "on $it core${if (it == 1) "" else "s"}" } ?: "once every job has started, on cores like these"
    return "$table\n\nStill to do: ${hours(rows.sumOf { it.seconds })} core-hours, or ${wall(rows)} $place. " +
        "All runs take ${bytesText(rows.sumOf { it.disk })} on disk."
}
