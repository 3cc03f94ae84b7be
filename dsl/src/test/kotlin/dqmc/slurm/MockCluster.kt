package dqmc.slurm

import dqmc.dsl.Run
import dqmc.dsl.Session
import dqmc.dsl.get
import dqmc.dsl.models
import dqmc.dsl.plus
import dqmc.run.StoppedException
import dqmc.run.TaskRunner
import dqmc.store.reason
import dqmc.text.Console
import io.kotest.matchers.collections.shouldBeEmpty
import java.io.ByteArrayOutputStream
import java.io.PrintStream
import java.nio.file.Path

/**
 * Answers Slurm's commands as a site would, on a clock of its own. Its jobs run in this process when a test says so.
 */
internal class MockCluster(private val out: Path, arguments: List<String> = emptyList(), cores: Int? = null) : Slurm() {
    class Job(val id: String, val name: String, val index: Int, val arguments: List<String>, val batch: Batch) {
        var state = "PENDING"
        var reason = "Priority"
    }

    val queue = mutableListOf<Job>()
    val submitted = mutableListOf<Job>()
    val calls = mutableListOf<String>()
    var partition = "PartitionName=normal Default=YES OverSubscribe=NO"
    var nodes = ""
    var renames = false

    /** What a command prints as its error, given its arguments; null if it succeeds. */
    var refusal: (List<String>) -> String? = { null }
    var losesAnswers = false

    private var clock = 0.0
    private val bytes = ByteArrayOutputStream()
    private val console = PrintStream(bytes, true).let { Console(it, it, isTerminal = false, outIsTerminal = false) }
    private val backend = SlurmBackend(out, JobOptions(arguments, 60.0, cores), console, this, "dqmc") { clock }

    val printed: String
        get() = bytes.toString()

    init {
        Session.current = Session(console, backend, out)
    }

    override fun call(command: List<String>): String {
        calls += command.first()
        refusal(command)?.let { throw SlurmException("${command.first()} failed: $it") }
        return when (command.first()) {
            "squeue" ->
                queue.joinToString("\n") {
                    "${it.id}|${it.index}|${it.state}|${it.reason}|${if (renames) "site" else it.name}"
                }
            "scontrol" ->
                if ("config" in command) "MaxArraySize = 1001" else if ("node" in command) nodes else partition
            "sinfo" -> "128"
            "sbatch" -> enter(command)
            else -> "".also { queue.removeIf { it.id in command } }
        }
    }

    private fun enter(command: List<String>): String {
        val name = command.single { it.startsWith("--job-name=") }.substringAfter('=')
        val number = submitted.size + 1
        val jobs =
            List(countOf(command)) {
                Job(
                    if (command.any { it.startsWith("--array") }) "${number}_$it" else "$number",
                    name,
                    it,
                    command,
                    Batch(out.resolve("slurm/$name")),
                )
            }
        queue += jobs
        submitted += jobs
        if (losesAnswers) throw SlurmException("sbatch failed: Socket timed out on send/recv operation")
        return "$number;cluster"
    }

    fun countOf(sbatch: List<String>): Int =
        sbatch.find { it.startsWith("--array") }?.substringAfterLast('-')?.toInt()?.plus(1) ?: 1

    /** The script waits for so long. */
    fun pass(seconds: Int) =
        repeat(seconds) {
            backend.poll()
            clock++
        }

    /** The job makes up to so many sweeps of each task, and leaves the queue. */
    fun work(job: Job, sweeps: Int = Int.MAX_VALUE) {
        val tasks = StoredTasks(out, models, console::warn)
        job.batch.jobs[job.index].forEach { identity ->
            var looks = 0
            runCatching { TaskRunner(60.0, console::warn).run(tasks.find(identity).first) { looks++ > sweeps } }
                .onFailure { if (it !is StoppedException) throw it }
        }
        queue -= job
    }

    fun drain(runs: List<Run>) {
        repeat(100) {
            pass(30)
            queue.toList().forEach { work(it) }
        }
        runs.filter { !it.work.answer.isDone || it.failure != null }.shouldBeEmpty()
    }
}
