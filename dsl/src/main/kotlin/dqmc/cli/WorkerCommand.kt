package dqmc.cli

import com.github.ajalt.clikt.core.CoreCliktCommand
import com.github.ajalt.clikt.parameters.arguments.argument
import com.github.ajalt.clikt.parameters.groups.provideDelegate
import com.github.ajalt.clikt.parameters.types.int
import dqmc.dsl.ensure
import dqmc.dsl.models
import dqmc.host.explain
import dqmc.run.Job
import dqmc.run.LocalBackend
import dqmc.run.StoppedException
import dqmc.run.Task
import dqmc.slurm.Batch
import dqmc.slurm.Slurm
import dqmc.slurm.StoredTasks
import dqmc.store.State
import dqmc.store.reason
import dqmc.text.Console
import dqmc.text.oneLine
import dqmc.text.refuse
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.concurrent.timer
import kotlin.io.path.Path

private const val REPORT_MILLISECONDS = 2000L

/** A task that a worker has started, or that it could not. */
private class Started(val task: Task?, val result: CompletableFuture<State>) {
    /** Why it would fail again in the same way; null if it has finished or was stopped. Waits. */
    fun failure(): String? =
        result
            .handle { _, problem ->
                problem?.takeUnless { it is StoppedException || it is CancellationException }?.let(Job::explain)
            }
            .join()
}

private fun LocalBackend.start(tasks: StoredTasks, identity: String): Started = runCatching {
    tasks.findPatiently(identity)
}
    .mapCatching { (task, bytes) -> checkMemory(bytes).let { Started(task, submit(task, bytes)) } }
    .getOrElse { Started(null, CompletableFuture.failedFuture(it)) }

/** What one job runs. It reads the stored descriptions and compiles nothing. */
internal class WorkerCommand : CoreCliktCommand("worker") {
    private val folder by argument("BATCH")
    private val index by argument("INDEX").int()
    private val execution by ExecutionOptions()
    override val hiddenFromHelp: Boolean = true

    override fun run() {
        val console = Console.standard()
        val batch = Batch(Path(folder))
        val backend = execution.localBackend(console)
        val tasks = StoredTasks(batch.path.parent.parent, models, console::warn)
        val started = CopyOnWriteArrayList<Started>()
        val stopper =
            Stopper(backend, console, execution.timeLimit) { reason ->
                // Requeuing lets the work go on while the user is away. Without progress it would never end.
                val hasProgressed = started.mapNotNull { it.task }.any { it.done > it.reused }
                if (reason in setOf(TIME_LIMIT, "SIGUSR1") && hasProgressed) Slurm().requeueSelf(console::warn)
            }
        val identities = batch.jobs.getOrNull(index) ?: refuse("$folder has no task $index")
        val failures =
            identities
                .mapIndexed { member, identity ->
                    val one = backend.start(tasks, identity).also(started::add)
                    one.result.handle { _, _ -> one.failure()?.also { batch.markFailed(index, member, it) } }
                }
                .mapNotNull { it.join() }
        if (backend.isStopping) stopper.stop("a request")
        ensure(failures.isEmpty()) { failures.distinct().joinToString("\n") }
    }
}

/** What each node of an allocation runs: the other end of [AllocationBackend]. */
internal class ServeCommand : CoreCliktCommand("serve") {
    private val out by argument("DIR")
    private val execution by ExecutionOptions()
    override val hiddenFromHelp: Boolean = true

    override fun run() {
        val console = Console.standard()
        val backend = execution.localBackend(console)
        val tasks = StoredTasks(Path(out), models, console::warn)
        val running = ConcurrentHashMap<String, Started>()
        Stopper(backend, console, execution.timeLimit)
        fun report(word: String, identity: String, task: Task?) =
            println("$word $identity: ${task?.done} ${task?.reused}")
        timer(daemon = true, period = REPORT_MILLISECONDS) {
            running.forEach { (identity, one) -> one.task?.let { report("at", identity, it) } }
        }
        System.`in`.bufferedReader().forEachLine { line ->
            val identity = line.substringAfter(' ')
            if (line.startsWith("cancel ")) {
                running[identity]?.result?.cancel(false)
            } else {
                val one = backend.start(tasks, identity).also { running[identity] = it }
                one.result.whenComplete { state, _ ->
                    running.remove(identity)
                    when {
                        state != null -> report("done", identity, one.task)
                        one.result.isCancelled -> report("canceled", identity, one.task)
                        else -> one.failure()?.let { println("failed $identity: ${oneLine(it)}") }
                    }
                }
            }
        }
        backend.stop()
    }
}
