package dqmc.slurm

import dqmc.text.Refusal
import java.io.IOException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.TimeUnit

internal class SlurmException(message: String, cause: Throwable? = null) : Refusal(message, cause)

/** Slurm's commands. Arguments go as a list and never through a shell. */
internal object Slurm {
    private const val TIMEOUT_SECONDS = 180L
    private const val DEFAULT_ARRAY_SIZE = 1001

    /** The states of squeue(1) in which a job will not run again. */
    private val ENDED =
        setOf(
            "BOOT_FAIL",
            "CANCELLED",
            "COMPLETED",
            "DEADLINE",
            "FAILED",
            "NODE_FAIL",
            "OUT_OF_MEMORY",
            "PREEMPTED",
            "REVOKED",
            "TIMEOUT",
        )

    /** The reasons for waiting that time alone will not end. */
    private val STUCK = Regex("(?i)held|PartitionTimeLimit|PartitionConfig|PerJobLimit|BadConstraints|Invalid")

    /** These would filter the queue, send a job elsewhere, or carry an enclosing job's values into the new one. */
    private val MISLEADING = Regex("SQUEUE_.*|SCANCEL_.*|SBATCH_(CLUSTERS|WAIT|ARRAY_INX)|SLURM_(MEM_PER|ARRAY)_.*")

    /** A task of an array that is pending, running or about to be. */
    class Queued(val id: String, val jobName: String, val index: Int, val obstacle: String?)

    fun queue(): List<Queued> =
        call(
                "squeue",
                "--noheader",
                "--all",
                "--array",
                "--states=all",
                "--user=${System.getProperty("user.name")}",
                "--format=%i|%K|%T|%r|%j",
            )
            .lines()
            .map { it.trim().split('|', limit = 5) }
            .filter { it.size == 5 && it[2] !in ENDED }
            .map {
                Queued(
                    id = it[0],
                    jobName = it[4],
                    index = it[1].toIntOrNull() ?: 0,
                    obstacle = it[3].takeIf(STUCK::containsMatchIn),
                )
            }

    /** The most tasks in one array; 0 where arrays are switched off. The highest index is one less. */
    fun arraySize(): Int {
        val configuration = call("scontrol", "show", "config")
        fun setting(pattern: String) = Regex(pattern).find(configuration)?.groupValues?.get(1)?.toIntOrNull()
        return minOf(
            setting("MaxArraySize\\s*=\\s*(\\d+)") ?: DEFAULT_ARRAY_SIZE,
            setting("max_array_tasks=(\\d+)") ?: Int.MAX_VALUE,
        )
    }

    /** Returns the job's number; `--parsable` may add ";cluster". */
    fun submit(arguments: List<String>): String =
        call(listOf("sbatch", "--parsable") + arguments).trim().lines().last().substringBefore(';')

    fun cancel(ids: List<String>) {
        call(listOf("scancel") + ids)
    }

    fun requeueSelf(warn: (String) -> Unit) {
        // The bare number of an array's last task would stand for the whole array.
        val id =
            System.getenv("SLURM_ARRAY_JOB_ID")?.let { "${it}_${System.getenv("SLURM_ARRAY_TASK_ID")}" }
                ?: System.getenv("SLURM_JOB_ID")
                ?: return
        try {
            call("scontrol", "requeue", id)
        } catch (refusal: SlurmException) {
            warn("${refusal.message}; the next dqmc run --slurm submits this chain again")
        }
    }

    private fun call(vararg command: String) = call(command.toList())

    private fun call(command: List<String>): String {
        val builder = ProcessBuilder(command)
        builder.environment().keys.removeIf(MISLEADING::matches)
        val process =
            try {
                builder.start()
            } catch (problem: IOException) {
                throw SlurmException(
                    "cannot run ${command.first()}: --slurm needs Slurm's commands on the PATH, as on a cluster's login node",
                    problem,
                )
            }
        process.outputStream.close()
        val (output, errors) =
            listOf(process.inputStream, process.errorStream).map { stream ->
                CompletableFuture.supplyAsync({ stream.readBytes().decodeToString() }) {
                    kotlin.concurrent.thread(isDaemon = true, block = it::run)
                }
            }
        if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) process.destroyForcibly().waitFor()
        if (process.exitValue() != 0)
            throw SlurmException("${command.first()} failed: ${errors.get().trim().ifEmpty { "no answer" }}")
        return output.get()
    }
}
