package dqmc.cli

import com.github.ajalt.clikt.core.CoreCliktCommand
import com.github.ajalt.clikt.parameters.arguments.argument
import com.github.ajalt.clikt.parameters.groups.provideDelegate
import com.github.ajalt.clikt.parameters.types.int
import dqmc.dsl.DqmcException
import dqmc.run.Job
import dqmc.run.StoppedException
import dqmc.slurm.Batch
import dqmc.slurm.Slurm
import dqmc.text.Console
import java.util.concurrent.ExecutionException
import kotlin.io.path.Path

/** What one task of a job array runs. It reads the stored description and compiles nothing. */
internal class WorkerCommand : CoreCliktCommand("worker") {
    private val folder by argument("BATCH")
    private val index by argument("INDEX").int()
    private val execution by ExecutionOptions()

    override val hiddenFromHelp: Boolean = true

    override fun run() {
        val console = Console.standard()
        val batch = Batch(Path(folder))
        val backend = execution.localBackend(console)
        val task = batch.task(index, console::warn)
        batch.clearPaused(index)
        val stopper =
            Stopper(backend, console, execution.timeLimit) { reason ->
                // Requeuing lets the work go on while the user is away. Without progress it would never end.
                if (reason in setOf(TIME_LIMIT, "SIGUSR1") && task.done > task.reused) {
                    batch.markPaused(index)
                    Slurm.requeueSelf(console::warn)
                }
            }
        try {
            val bytes = task.record.description.simulation().memory()
            backend.checkMemory(bytes)
            backend.submit(task, bytes).get()
        } catch (failure: ExecutionException) {
            val cause = failure.cause ?: failure
            if (cause is StoppedException) stopper.stop("a request")
            batch.markFailed(index, Job.explain(cause))
            throw DqmcException(Job.explain(cause), failure)
        }
    }
}
