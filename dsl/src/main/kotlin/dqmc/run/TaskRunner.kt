package dqmc.run

import dqmc.dsl.read
import dqmc.store.State
import java.nio.ByteBuffer

/** The run was asked to stop, and has saved what it had. */
internal class StoppedException : RuntimeException("stopped")

/** Takes tasks to their targets on the calling thread, from and to their checkpoints. */
internal class TaskRunner(private val checkpointSeconds: Double, private val warn: (String) -> Unit) {
    /** The last state, or null while someone else works on the task. */
    fun run(task: Task, shouldStop: () -> Boolean): State? {
        if (shouldStop()) throw StoppedException()
        val lock = task.checkpoints?.let { it.tryLock() ?: return null }
        return lock.use {
            val finished = task.finished(warn)
            if (finished != null) {
                task.reused = task.target
                task.done = task.target
            }
            finished ?: sweep(task, shouldStop)
        }
    }

    private fun sweep(task: Task, shouldStop: () -> Boolean): State {
        val resumed =
            task.checkpoints?.newest(task.target, warn) { state ->
                task.newWalker().also { it.restore(state.bytes) } to state.seconds
            }
        val (walker, earlier) = resumed ?: (task.newWalker() to 0.0)
        val start = System.nanoTime()
        fun elapsed() = (System.nanoTime() - start) / 1e9
        var saved = walker.sweeps()
        var savedAt = 0.0
        task.reused = saved

        fun save(): State {
            val state = State(walker.sweeps(), earlier + elapsed(), ByteBuffer.wrap(walker.save()))
            task.checkpoints?.write(state)
            // The state before stays until the end, in case the newest is found damaged.
            task.checkpoints?.dropBefore(if (state.sweeps == task.target) state.sweeps else saved, task.endings())
            saved = state.sweeps
            savedAt = elapsed()
            return state
        }

        while (walker.sweeps() < task.target) {
            task.done = walker.sweeps()
            val stopping = shouldStop()
            if (task.done > saved && (stopping || elapsed() - savedAt >= checkpointSeconds)) save()
            if (stopping) throw StoppedException()
            walker.sweep()
        }
        task.done = task.target
        return save().let { if (it.size > task.largestOnHeap) task.checkpoints?.read(it.sweeps) ?: it else it }
    }
}
