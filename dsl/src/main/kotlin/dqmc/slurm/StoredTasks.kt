package dqmc.slurm

import dqmc.run.StoredRun
import dqmc.run.Task
import dqmc.run.Tuning
import dqmc.spec.Model
import dqmc.spec.memory
import dqmc.store.RunFolder
import dqmc.store.states
import dqmc.text.insist
import dqmc.text.oneLine
import dqmc.text.refuse
import java.nio.file.Path
import java.util.concurrent.ConcurrentHashMap
import kotlin.io.path.name

/** The folder, the length and the name of a task, by which another process finds it. */
internal val Task.identity: String
    get() = "${checkNotNull(folder).path.name} ${record.sweeps} $name"

/** Finds tasks by their identities in an output folder, and reads what those of one run share only once. */
internal class StoredTasks(private val out: Path, private val models: List<Model>, private val warn: (String) -> Unit) {
    private inner class Shared(key: String, sweeps: Int) {
        val folder = RunFolder(out.resolve(key))
        val record = folder.read(sweeps, models).also(folder::addMachine)
        val bytes by lazy { record.description.memory() }
        val tuning by lazy {
            StoredRun(folder, record).run {
                Tuning(record.description, states(tuners, warn) ?: refuse("the tuning of $key is not finished"))
            }
        }
    }

    private val runs = ConcurrentHashMap<String, Shared>()

    /** The seconds that it still waits, over all tasks that are missing in a row. */
    private var patience = PATIENCE_SECONDS

    /** On a shared file system, what the script has just written may not show here yet. */
    fun findPatiently(identity: String): Pair<Task, Double> {
        while (patience > 0 && runCatching { find(identity) }.isFailure) {
            Thread.sleep(1000)
            patience--
        }
        return find(identity).also { patience = PATIENCE_SECONDS }
    }

    /** With the bytes of memory that it needs. */
    fun find(identity: String): Pair<Task, Double> {
        val (key, sweeps, name) =
            IDENTITY.matchEntire(identity)?.destructured ?: refuse("\"${oneLine(identity)}\" names no task")
        val (kind, index) = name.split('-')
        val run = runs.getOrPut("$key $sweeps") { Shared(key, sweeps.toInt()) }
        insist(index.toInt() < run.record.description.sampling.chains) { "$key has no $name" }
        return Task(run.record, run.folder, kind == "tuning", index.toInt()).apply {
            if (!isTuning) tuning = run.tuning
        } to run.bytes
    }

    private companion object {
        const val PATIENCE_SECONDS = 30
        val IDENTITY = Regex("(\\w[\\w-]*) (\\d{1,10}) ((?:tuning|chain)-\\d{1,9})")
    }
}
