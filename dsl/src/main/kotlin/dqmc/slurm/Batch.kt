package dqmc.slurm

import dqmc.run.StoredRun
import dqmc.run.Task
import dqmc.store.RunFolder
import dqmc.store.writeAtomically
import dqmc.text.refuse
import java.nio.file.Path
import java.util.UUID
import kotlin.io.path.exists
import kotlin.io.path.name
import kotlin.io.path.readLines
import kotlin.io.path.readText

/**
 * The folder `OUT/slurm/NAME` of one job array, whose job has that name too. It is written before the job is submitted,
 * so the queue alone tells which tasks are under way, whenever the submitting process has died.
 */
internal class Batch(val path: Path) {
    val script: Path = path.resolve("job.sh")

    /** One line for each index of the array. */
    fun identities(): List<String> = path.resolve("tasks").takeIf { it.exists() }?.readLines().orEmpty()

    fun task(index: Int, warn: (String) -> Unit): Task {
        val fields =
            identities().getOrNull(index)?.let { Regex("(\\w[\\w-]*) (\\d{1,10}) (\\S+)").matchEntire(it) }
                ?: refuse("$path has no task $index")
        val (key, sweeps, name) = fields.destructured
        val folder = RunFolder(path.parent.parent.resolve(key))
        val run = StoredRun(folder, folder.read(sweeps.toInt()))
        val task = (run.tuners + run.chains).find { it.name == name } ?: refuse("$key has no $name")
        if (!task.isTuning)
            task.mu = Task.mu(run.record, run.states(run.tuners, warn) ?: refuse("the tuning of $key is not finished"))
        return task
    }

    fun log(index: Int): Path = path.resolve("$index.log")

    /** The task has saved its progress at the time limit, which does not count as a failed try. */
    fun markPaused(index: Int) = path.resolve("$index.paused").writeAtomically(ByteArray(0))

    fun wasPaused(index: Int): Boolean = path.resolve("$index.paused").exists()

    fun clearPaused(index: Int) {
        path.resolve("$index.paused").toFile().delete()
    }

    /** The task would fail again in the same way. */
    fun markFailed(index: Int, reason: String) = path.resolve("$index.failed").writeAtomically(reason.toByteArray())

    fun failure(index: Int): String? = path.resolve("$index.failed").takeIf { it.exists() }?.readText()

    companion object {
        val NAME: Regex = Regex("dqmc-[0-9a-f]{12}")

        /** The same text for every job: the program and the folder arrive as arguments, and so stay data. */
        private const val SCRIPT =
            $$"#!/bin/sh\nprogram=$1 batch=$2\nshift 2\nexec \"$program\" worker \"$batch\" \"${SLURM_ARRAY_TASK_ID:-0}\" \"$@\"\n"

        fun identity(task: Task): String = "${checkNotNull(task.folder).path.name} ${task.record.sweeps} ${task.name}"

        fun create(parent: Path, tasks: List<Task>): Batch =
            Batch(parent.resolve("dqmc-${UUID.randomUUID().toString().takeLast(12)}")).apply {
                path.resolve("tasks").writeAtomically(tasks.joinToString("") { "${identity(it)}\n" }.toByteArray())
                script.writeAtomically(SCRIPT.toByteArray())
            }
    }
}
