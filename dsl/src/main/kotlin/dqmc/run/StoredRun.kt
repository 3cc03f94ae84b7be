package dqmc.run

import dqmc.spec.Model
import dqmc.store.DamagedFileException
import dqmc.store.RunFolder
import dqmc.store.RunRecord
import dqmc.store.State
import dqmc.text.Refusal
import java.nio.file.Path

/** A run as it lies in an output folder. Looking at it changes nothing. */
internal class StoredRun(val folder: RunFolder, val record: RunRecord) {
    val tuners: List<Task> = Task.tuners(record, folder)
    val chains: List<Task> = Task.chains(record, folder)
    val title: String = record.title

    /** Whether its last states are there; they may yet prove damaged. */
    val looksFinished: Boolean by lazy { (tuners + chains).all { it.checkpoints?.has(it.target) == true } }

    /** The last states of these tasks, if all are there and whole. */
    fun states(tasks: List<Task>, warn: (String) -> Unit, onHeap: Long = Long.MAX_VALUE): List<State>? =
        tasks.map { task ->
            val checkpoints = checkNotNull(task.checkpoints)
            try {
                if (checkpoints.has(task.target)) checkpoints.read(task.target, onHeap) else return null
            } catch (damage: DamagedFileException) {
                warn(damage.message.orEmpty())
                return null
            }
        }

    fun outcome(warn: (String) -> Unit, onHeap: Long = Long.MAX_VALUE): Outcome? {
        val tuned = states(tuners, warn) ?: return null
        val finished = states(chains, warn, onHeap) ?: return null
        return try {
            Outcome(record, tuned, finished, SecondLook(record, folder).stored(warn).orEmpty())
        } catch (misfit: IllegalArgumentException) {
            throw Refusal("${folder.path} is damaged: ${misfit.message}", misfit)
        }
    }

    companion object {
        fun within(folder: Path, models: List<Model>, warn: (String) -> Unit): List<StoredRun> =
            RunFolder.within(folder).flatMap { run ->
                run.lengths().mapNotNull { sweeps ->
                    try {
                        StoredRun(run, run.read(sweeps, models))
                    } catch (damage: DamagedFileException) {
                        warn("${damage.message}; run its script again to mend it")
                        null
                    }
                }
            }
    }
}
