package dqmc.run

import dqmc.store.State
import java.util.concurrent.CompletableFuture

/** Where tasks run. */
internal interface Backend {
    /** Whether they run in this process. */
    val isLocal: Boolean
        get() = false

    /** Refuses a task of this many bytes if it cannot fit. */
    fun checkMemory(bytes: Double)

    /** The task stops, and saves, when the future is canceled. */
    fun submit(task: Task, bytes: Double): CompletableFuture<State>

    /** Called again and again while the script waits. */
    fun poll() {}

    /** Stops all tasks of this process, and waits a little for them to save. */
    fun stop()

    /** What a user who has stopped the program should know. */
    val afterStop: String
}
