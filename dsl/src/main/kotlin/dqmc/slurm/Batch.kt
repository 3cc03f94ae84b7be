package dqmc.slurm

import dqmc.run.Task
import dqmc.store.writeAtomically
import java.nio.file.Path
import java.util.UUID
import kotlin.io.path.exists
import kotlin.io.path.readLines
import kotlin.io.path.readText

/**
 * The folder `OUT/slurm/NAME` of one job or array, which has that name too. It is written before the job is submitted,
 * so the queue alone tells which tasks are under way, whenever the submitting process has died.
 */
internal class Batch(val path: Path) {
    val script: Path = path.resolve("job.sh")

    /** The identities of the tasks of each job: a line for each index of the array. */
    val jobs: List<List<String>> by lazy {
        path.resolve("tasks").takeIf { it.exists() }?.readLines().orEmpty().map { it.split(';') }
    }

    /** Slurm's number, by which a job is found even if the site renames it. */
    val number: String? by lazy { runCatching { path.resolve("number").readText() }.getOrNull() }

    fun record(number: String) = path.resolve("number").writeAtomically(number.toByteArray())

    fun log(index: Int): Path = path.resolve("$index.log")

    private fun failureName(index: Int, member: Int) = if (member == 0) "$index.failed" else "$index-$member.failed"

    /** Records that a task of a job would fail again in the same way. */
    fun markFailed(index: Int, member: Int, reason: String) =
        path.resolve(failureName(index, member)).writeAtomically(reason.toByteArray())

    /** [names] are those of the files in the folder. */
    fun failure(index: Int, member: Int, names: Set<String>): String? =
        failureName(index, member).takeIf { it in names }?.let { path.resolve(it).readText() }

    companion object {
        val NAME: Regex = Regex("dqmc-[0-9a-f]{12}")

        /**
         * The job script. It is one text for every job: the program and the folder arrive as arguments, and so stay
         * data.
         */
        private const val SCRIPT =
            $$"#!/bin/sh\nprogram=$1 batch=$2\nshift 2\nexec \"$program\" worker \"$batch\" \"${SLURM_ARRAY_TASK_ID:-0}\" \"$@\"\n"

        fun create(parent: Path, jobs: List<List<Task>>): Batch =
            Batch(parent.resolve("dqmc-${UUID.randomUUID().toString().takeLast(12)}")).apply {
                path
                    .resolve("tasks")
                    .writeAtomically(
                        jobs
                            .joinToString("") { job -> job.joinToString(";", postfix = "\n") { it.identity } }
                            .toByteArray()
                    )
                script.writeAtomically(SCRIPT.toByteArray())
            }
    }
}
