package dqmc.cli

import dqmc.host.ExitCode
import dqmc.run.Backend
import dqmc.text.Console
import java.lang.management.ManagementFactory
import kotlin.concurrent.thread
import kotlin.system.exitProcess
import sun.misc.Signal

internal const val TIME_LIMIT: String = "the time limit"

/** Saves the chains and ends the process on a signal, or [timeLimit] seconds after its start. */
internal class Stopper(
    private val backend: Backend,
    private val console: Console,
    timeLimit: Double?,
    private val afterSaving: (reason: String) -> Unit = {},
) {
    init {
        // Signal.handle refuses a signal that the JVM was told to leave alone.
        listOf("INT", "TERM", "HUP", "USR1").forEach { name ->
            runCatching { Signal.handle(Signal(name)) { stop("SIG$name") } }
        }
        if (timeLimit != null) {
            thread(isDaemon = true) {
                Thread.sleep(
                    ((1000 * timeLimit).toLong() - ManagementFactory.getRuntimeMXBean().uptime).coerceAtLeast(0)
                )
                stop(TIME_LIMIT)
            }
        }
    }

    @Synchronized
    fun stop(reason: String): Nothing {
        backend.stop()
        console.note("Stopped by $reason. ${backend.afterStop}")
        afterSaving(reason)
        exitProcess(ExitCode.STOPPED)
    }
}
