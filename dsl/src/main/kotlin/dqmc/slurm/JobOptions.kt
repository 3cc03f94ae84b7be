package dqmc.slurm

import dqmc.text.insist
import java.nio.file.Path
import kotlin.math.ceil

/** What each job asks of Slurm. The formats are those of sbatch(1). */
internal class JobOptions(
    private val partition: String?,
    private val account: String?,
    private val time: String?,
    private val memory: String?,
    private val others: List<String>,
    private val checkpointSeconds: Double,
) {
    init {
        val refused = others.find { OWN.containsMatchIn(it) }
        insist(refused == null) {
            "the sbatch option $refused would hide the jobs from dqmc; leave it out (SLURM_CLUSTERS picks another cluster)"
        }
        insist(memory == null || others.none(MEMORY::containsMatchIn)) {
            "--mem excludes --mem-per-cpu and --mem-per-gpu; keep one"
        }
    }

    /** The memory that was asked for; `--mem=0` means all of a node. */
    val memoryBytes: Double? = memory?.let(::bytes)?.takeIf { it > 0 }

    private val limit = time?.let(::seconds)?.takeIf { it > 0 }

    /** The user's own options come last, where they win. */
    fun forSbatch(chainBytes: Double, log: Path): List<String> {
        val estimate =
            "${ceil(jobBytes(chainBytes) / (1 shl 20)).toLong()}M".takeIf { others.none(MEMORY::containsMatchIn) }
        // sbatch reads % as a pattern, and drops all patterns from a name with a backslash.
        val output = if ('\\' in log.toString()) "/dev/null" else "${log.toString().replace("%", "%%")}/%a.log"
        return listOfNotNull(
            "--ntasks=1",
            "--cpus-per-task=1",
            "--requeue",
            "--export=ALL",
            "--open-mode=append",
            "--output=$output",
            partition?.let { "--partition=$it" },
            account?.let { "--account=$it" },
            time?.let { "--time=$it" },
            // A worker that knows the limit stops by its own clock: Slurm's signal can come a minute early.
            "--signal=B:USR1@$SIGNAL_SECONDS".takeIf { limit == null || others.any(TIME::containsMatchIn) },
            (memory ?: estimate)?.let { "--mem=$it" },
        ) + others
    }

    fun forWorker(): List<String> =
        listOfNotNull(
            "--threads=1",
            "--checkpoint-every=$checkpointSeconds",
            limit?.let { "--time-limit=${it - (it / 10).coerceIn(LEAST_MARGIN, MOST_MARGIN)}" },
        )

    companion object {
        private val OWN = Regex("^(--(clusters?|wait|test-only|quiet|array|job-name|wrap)(=|$)|-[MWQaJ])")
        private val MEMORY = Regex("^--mem(-per-cpu|-per-gpu)?=")
        private val TIME = Regex("^(--time|-t)")
        private const val SIGNAL_SECONDS = 60
        private const val LEAST_MARGIN = 30L
        private const val MOST_MARGIN = 300L

        /** The launcher gives the heap three quarters of a job's memory, and chains may fill two thirds of that. */
        fun jobBytes(chainBytes: Double): Double = 2.1 * chainBytes + 8e8

        /** "minutes", "minutes:seconds", "hours:minutes:seconds", and "days-" before hours[:minutes[:seconds]]. */
        fun seconds(text: String): Long? {
            if (!Regex("(\\d{1,5}-)?\\d{1,7}(:\\d{1,2}){0,2}").matches(text)) return null
            val parts = text.split('-', ':').map(String::toLong)
            val units =
                if ('-' in text) listOf(86_400, 3600, 60, 1)
                else if (parts.size == 3) listOf(3600, 60, 1) else listOf(60, 1)
            // Slurm rounds a limit up to whole minutes.
            return (parts.zip(units) { part, unit -> part * unit }.sum() + 59) / 60 * 60
        }

        fun bytes(text: String): Double? =
            Regex("(\\d+)([KMGT]?)B?").matchEntire(text.uppercase())?.destructured?.let { (number, unit) ->
                number.toDouble() * Math.pow(1024.0, 1.0 + "KMGT".indexOf(unit.ifEmpty { "M" }))
            }
    }
}
