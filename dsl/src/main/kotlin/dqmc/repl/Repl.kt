package dqmc.repl

import dqmc.analysis.plot.Figure
import dqmc.dsl.Session
import dqmc.host.ExitCode
import dqmc.host.Vocabulary
import dqmc.store.programVersion
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread
import sun.misc.Signal

/** Reads, evaluates and prints. */
internal class Repl(private val session: Session) {
    private val console = session.console
    private val dialog = Dialog(session, showsEachValue = true)

    /** With piped input, the exit code tells whether any input failed. */
    fun run(interactive: Boolean): Int {
        val input = if (interactive) TerminalInput(dialog) else pipedInput(dialog::isIncomplete)
        val images = if (interactive) TerminalImages.of(System.getenv()) else null
        val save = session.display
        session.display = { value ->
            when {
                value !is Figure -> console.out.println(textOf(value))
                images == null -> save(value)
                else -> console.out.println(images.encode(value.png()))
            }
        }
        if (interactive) {
            console.out.println("dqmc $programVersion. Type :help for help.")
            thread(isDaemon = true) { Vocabulary.topLevel + Vocabulary.members }
        }
        val failures =
            generateSequence(input::next)
                .takeWhile { it.trim() !in setOf(":quit", ":q", ":exit") }
                .filter { it.isNotBlank() }
                .count { respond(it, interactive)?.also(console::note) != null }
        session.scheduler.backend.stop()
        return if (failures > 0 && !interactive) ExitCode.FAILED else ExitCode.OK
    }

    /** The first Ctrl-C cancels the runs, and a second leaves the code. */
    private fun respond(input: String, interactive: Boolean): String? {
        val presses = AtomicInteger()
        val turn = dialog.Turn(input, session.display)
        if (interactive) {
            Signal.handle(Signal("INT")) {
                turn.cancel()
                presses.incrementAndGet()
            }
        }
        while (!turn.await()) if (presses.get() > 1) turn.abandon()
        return turn.problem
    }
}
