package dqmc.text

import dqmc.analysis.internal.manual.Topic
import java.io.PrintStream
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.ConcurrentLinkedQueue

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

    /** A warning that names no section of the manual is about stored runs. */
    fun warn(message: String): Unit = note("warning: ${Topic.STORED_RUNS.cite(message)}")

    fun warn(topic: Topic, message: String): Unit = warn(topic.cite(message))

    private class Held(val what: String, val warning: String, val subject: Any?) {
        @Volatile var isLate = false
    }

    private val held = ConcurrentLinkedQueue<Held>()
    private val noted = ConcurrentHashMap<String, Int>()

    @Volatile private var isHolding = false

    /** A scan is often tabled, plotted and fitted in turn. */
    fun warnOnce(topic: Topic, message: String) {
        if (noted.putIfAbsent(message, 1) == null) warn(topic, message)
    }

    /** The runs of a scan share most notes. */
    fun noteOnce(title: String, text: String) {
        when (noted.merge(text, 1, Int::plus)) {
            1 -> note("note: $title: $text")
            2 ->
                if (noted.putIfAbsent("", 1) == null)
                    note("note: a note that further runs share is not repeated; their summaries have it")
        }
    }

    /** For a warning that the text of its [subject] has too. While [holding], it waits to see if that is printed. */
    fun warnUnlessPrinted(what: String, warning: String, subject: Any?) {
        held += Held(what, warning, subject)
        if (!isHolding) release()
    }

    /** Runs a user's code, whose output must be [heard]. */
    fun <T> holding(code: () -> T): T =
        try {
            isHolding = true
            code()
        } finally {
            isHolding = false
            release()
        }

    fun heard(output: String) {
        val shown = held.filter { "warning: ${it.warning}" in output }
        // Of several alike, each printed one settles one.
        shown
            .groupBy { it.warning }
            .forEach { (warning, alike) -> held -= alike.takeLast(output.split(warning).size - 1).toSet() }
        held.forEach { it.isLate = true }
    }

    /** Gives the warnings that wait. One that other output has overtaken names its subject. */
    fun release() =
        generateSequence(held::poll).forEach {
            warn("${it.what}: ${it.warning}${if (it.isLate) " [${"${it.subject}".lineSequence().first()}]" else ""}")
        }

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
