package dqmc.text

import java.io.PrintStream

/** Results go to [out]; warnings and a status line go to [err], with control codes only on a terminal. */
internal open class Console(
    val out: PrintStream,
    private val err: PrintStream,
    val isTerminal: Boolean,
    val outIsTerminal: Boolean,
) {
    private var statusShown = false

    @Synchronized
    fun note(message: String) {
        clearStatus()
        err.println(message)
    }

    fun warn(message: String) = note("warning: $message")

    @Synchronized
    open fun status(line: String, fraction: Double? = null) {
        err.print("\r${if (fraction == null) line else withBar(line, fraction)}\u001b[K")
        err.flush()
        statusShown = true
    }

    @Synchronized
    open fun clearStatus() {
        if (statusShown) err.print("\r\u001b[K").also { err.flush() }
        statusShown = false
    }

    companion object {
        /** Where the language warns. A session puts its own here. */
        @Volatile var current: Console = standard()

        /** The launcher tells which streams are terminals. */
        fun standard(): Console =
            Console(
                System.out,
                System.err,
                java.lang.Boolean.getBoolean("dqmc.terminal.err"),
                java.lang.Boolean.getBoolean("dqmc.terminal.out"),
            )
    }
}

private const val BAR = 30

internal fun withBar(line: String, fraction: Double): String =
    "[${"#".repeat((BAR * fraction).toInt()).padEnd(BAR, '-')}] $line"
