package dqmc.slurm

import dqmc.run.Backend
import dqmc.run.Task
import dqmc.store.State
import dqmc.store.tryLock
import dqmc.text.Console
import dqmc.text.Refusal
import dqmc.text.bytesText
import dqmc.text.insist
import dqmc.text.refuse
import java.nio.file.Path
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.io.path.exists
import kotlin.io.path.name

/**
 * Sends tasks to Slurm when the script first waits, and follows them by their files. It asks Slurm itself only to learn
 * which unfinished tasks have left the queue, and ever more rarely.
 */
internal class SlurmBackend(out: Path, private val options: JobOptions, private val console: Console) : Backend {
    private class Place(val batch: Batch, val index: Int, val id: String?)

    private class Entry(val task: Task, val bytes: Double) {
        val result = CompletableFuture<State>()
        var place: Place? = null
        var absences = 0
        var kills = 0
    }

    private val folder = out.toAbsolutePath().normalize().resolve("slurm")
    private val launcher =
        System.getProperty("dqmc.home")?.let { "$it/bin/dqmc" } ?: refuse("--slurm needs the dqmc launcher")
    private val entries = CopyOnWriteArrayList<Entry>()
    private val arraySize by lazy(Slurm::arraySize)
    private val start = now()
    private val obstacles = mutableSetOf<String>()
    private var nextLook = 0.0
    private var nextQuery = 0.0
    private var failedQueries = 0

    override val afterStop: String = "The jobs go on; the same command follows them again."

    override fun checkMemory(bytes: Double) =
        insist(JobOptions.jobBytes(bytes) - JobOptions.jobBytes(0.0) / 2 <= (options.memoryBytes ?: Double.MAX_VALUE)) {
            "one chain of this run needs a job of about ${bytesText(JobOptions.jobBytes(bytes))} of memory; raise --mem, or leave it out"
        }

    override fun submit(task: Task, bytes: Double): CompletableFuture<State> {
        val entry = Entry(task, bytes)
        task.reused = task.storedSweeps()
        look(entry)
        if (!entry.result.isDone) {
            entries += entry
            nextQuery = minOf(nextQuery, now() + LOOK_SECONDS)
        }
        return entry.result
    }

    override fun stop() = Unit

    @Synchronized
    override fun poll() {
        if (now() < nextLook) return
        entries.forEach(::look)
        nextLook = now() + LOOK_SECONDS
        val abandoned = entries.filter { it.result.isCancelled }.mapNotNull { it.place?.id }
        entries.removeIf { it.result.isDone }
        if (abandoned.isNotEmpty()) runCatching { Slurm.cancel(abandoned) }
        if (entries.isEmpty() || now() < nextQuery) return
        // Under the lock, so that two processes cannot both find a task missing.
        tryLock(folder.resolve("lock"))?.use {
            nextQuery = now() + ((now() - start) / 10).coerceIn(FASTEST_QUERY, SLOWEST_QUERY)
            reconcile()
        }
    }

    private fun look(entry: Entry) {
        val task = entry.task
        task.done = task.storedSweeps()
        task.finished(console::warn)?.let(entry.result::complete)
        entry.place?.let { it.batch.failure(it.index) }?.let { entry.result.completeExceptionally(Refusal(it)) }
    }

    private fun reconcile() {
        try {
            val queued = queuedTasks()
            entries.forEach { follow(it, queued[Batch.identity(it.task)]) }
            val waiting = entries.filter { it.place == null && !it.result.isDone }
            waiting.groupBy { it.bytes }.values.flatMap { it.chunked(maxOf(arraySize, 1)) }.forEach(::submitArray)
            failedQueries = 0
        } catch (problem: SlurmException) {
            // While jobs are under way, a busy controller or a limit on submissions will pass.
            if (entries.none { it.place != null } || ++failedQueries > MOST_FAILED_QUERIES) throw problem
            if (failedQueries == 1) console.warn("${problem.message}; trying again")
        }
    }

    private fun queuedTasks(): Map<String?, Place> =
        Slurm.queue()
            .filter { Batch.NAME.matches(it.jobName) && folder.resolve(it.jobName).exists() }
            .onEach(::warnIfStuck)
            .groupBy { it.jobName }
            .flatMap { (name, tasks) ->
                val batch = Batch(folder.resolve(name))
                val identities = batch.identities()
                tasks.map { identities.getOrNull(it.index) to Place(batch, it.index, it.id) }
            }
            .toMap()

    private fun warnIfStuck(task: Slurm.Queued) {
        if (task.obstacle != null && obstacles.add(task.obstacle)) {
            console.warn(
                "job ${task.id} will not start by itself (${task.obstacle}); release it with scontrol, or cancel it and change the options"
            )
        }
    }

    private fun follow(entry: Entry, queued: Place?) {
        val last = entry.place
        entry.absences = if (queued == null && last != null) entry.absences + 1 else 0
        entry.place = queued ?: last
        // On a shared file system the last state can show up after its job has left the queue.
        if (last == null || entry.absences < 2) return
        entry.place = null
        if (!last.batch.wasPaused(last.index) && ++entry.kills > RETRIES) {
            entry.result.completeExceptionally(
                Refusal(
                    "its ${entry.task.name} ended ${entry.kills} times without finishing; see ${last.batch.log(last.index)}"
                )
            )
        } else {
            console.note("${Batch.identity(entry.task)} left the queue unfinished, and is submitted again")
        }
    }

    private fun submitArray(members: List<Entry>) {
        val batch = Batch.create(folder, members.map { it.task })
        val identity =
            listOfNotNull("--job-name=${batch.path.name}", "--array=0-${members.lastIndex}".takeIf { arraySize > 0 })
        val command = listOf("${batch.script}", launcher, "${batch.path}") + options.forWorker()
        val job = Slurm.submit(options.forSbatch(members.first().bytes, batch.path) + identity + command)
        members.forEachIndexed { index, entry ->
            entry.place = Place(batch, index, if (arraySize > 0) "${job}_$index" else job)
        }
        console.note("Submitted job $job with ${members.size} task(s)")
    }

    private companion object {
        const val LOOK_SECONDS = 2.0
        const val FASTEST_QUERY = 10.0
        const val SLOWEST_QUERY = 120.0
        const val RETRIES = 3
        const val MOST_FAILED_QUERIES = 1000

        fun now() = System.nanoTime() / 1e9 - origin

        private val origin = System.nanoTime() / 1e9
    }
}
