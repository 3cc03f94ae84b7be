package dqmc.slurm

import dqmc.text.insist
import java.nio.file.Path

/** What each job asks of Slurm. The formats are those of sbatch(1). */
internal class JobOptions(
    given: List<String>,
    private val checkpointSeconds: Double,
    cores: Int? = null,
    val usesArrays: Boolean = true,
    asksForMemory: Boolean = true,
    environment: Map<String, String> = System.getenv(),
) {
    /** By name, where the last of two wins. */
    private val options = SbatchOptions.joined(given).associateBy { it.drop(2).substringBefore('=') }

    private fun value(name: String) = options[name]?.substringAfter('=')

    val partition: String? = value("partition") ?: environment["SBATCH_PARTITION"]

    /** The cores of each job, unless the partition is to tell. */
    val cores: Int? = cores ?: value("cpus-per-task")?.toIntOrNull()

    /** With a value such as `user`, other jobs may still share the node. */
    val isExclusive: Boolean =
        (options["exclusive"]?.substringAfter('=', "") ?: environment["SBATCH_EXCLUSIVE"]) in setOf("", "exclusive")

    /** The memory that was asked for; `--mem=0` means all of a node. */
    val memoryBytes: Double? = value("mem")?.let(::bytes)?.takeIf { it > 0 }

    val limit: Long? = value("time")?.let(::seconds)?.takeIf { it > 0 }

    /** With `--time-min`, Slurm may grant less than [limit]. */
    private val knowsLimit = limit != null && options.keys.none { it.startsWith("time-") }

    val estimatesMemory: Boolean = asksForMemory && MEMORY.none(options::contains)

    init {
        // sbatch takes any beginning of a name for the name.
        val refused = options.keys.find { name -> OWN.any { it.startsWith(name) } }
        insist(refused == null) {
            "the sbatch option ${options[refused]} would hide the jobs from dqmc; leave it out (SLURM_CLUSTERS picks another cluster)"
        }
        insist(MEMORY.count(options::contains) <= 1) { "--mem excludes --mem-per-cpu and --mem-per-gpu; keep one" }
    }

    /**
     * For a job of so many [cores], with an estimate of its memory in [megabytes] or none. The user's own options come
     * last, where they win.
     */
    fun forSbatch(cores: Int, megabytes: Long?, log: Path, logName: String): List<String> {
        // sbatch reads % as a pattern, and drops all patterns from a name with a backslash.
        val output = if ('\\' in log.toString()) "/dev/null" else "${log.toString().replace("%", "%%")}/$logName.log"
        return listOfNotNull(
            "--ntasks=1",
            "--cpus-per-task=$cores",
            "--requeue",
            "--export=ALL",
            "--open-mode=append",
            "--output=$output",
            // A worker that knows the limit stops by its own clock: Slurm's signal can come a minute early.
            "--signal=B:USR1@$SIGNAL_SECONDS".takeIf { !knowsLimit },
            megabytes?.takeIf { estimatesMemory }?.let { if (it == 0L) "--mem=0" else "--mem=${it}M" },
        ) + options.values
    }

    fun forWorker(cores: Int): List<String> =
        listOfNotNull(
            "--threads=$cores",
            "--checkpoint-every=$checkpointSeconds",
            limit?.let { "--time-limit=${it - (it / 10).coerceIn(LEAST_MARGIN, MOST_MARGIN)}" },
        )

    companion object {
        private val OWN = listOf("clusters", "wait", "test-only", "quiet", "array", "job-name", "wrap")
        private val MEMORY = listOf("mem", "mem-per-cpu", "mem-per-gpu")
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
