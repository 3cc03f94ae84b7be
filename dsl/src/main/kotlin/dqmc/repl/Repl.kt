package dqmc.repl

import dqmc.dsl.Run
import dqmc.dsl.Session
import dqmc.dsl.ensure
import dqmc.dsl.fail
import dqmc.dsl.table
import dqmc.host.CompileException
import dqmc.host.ExitCode
import dqmc.host.SCRIPT_EXTENSION
import dqmc.host.Vocabulary
import dqmc.host.explain
import dqmc.host.readScript
import dqmc.host.traps.Place
import dqmc.host.traps.Tracer
import dqmc.host.traps.strayLine
import dqmc.run.StoppedException
import dqmc.store.ScriptText
import dqmc.store.programVersion
import dqmc.store.writeAtomically
import java.io.File
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread
import sun.misc.Signal

/** Reads, evaluates and prints. An error or Ctrl-C ends one input and keeps all that came before. */
internal class Repl(private val session: Session) {
    private val console = session.console
    private val starting = CompletableFuture.supplyAsync { Interpreter().apply { warmUp() } }
    private val transcript = Transcript()
    private val savedFiles = mutableSetOf<File>()
    @Volatile private var failed = false
    @Volatile private var lastWasSilent = false

    private val interpreter: Interpreter
        get() = starting.get()

    /** With piped input, the exit code tells whether any input failed. */
    fun run(interactive: Boolean): Int {
        val isIncomplete = { text: String -> interpreter.isIncomplete(text) }
        val input = if (interactive) TerminalInput(isIncomplete, transcript.names) else pipedInput(isIncomplete)
        if (interactive) {
            console.out.println("dqmc $programVersion. Type :help for help.")
            thread(isDaemon = true) { Vocabulary.topLevel + Vocabulary.members }
        }
        generateSequence(input::next)
            .takeWhile { it.trim() !in setOf(":quit", ":q", ":exit") }
            .filter { it.isNotBlank() }
            .forEach {
                if (interactive) interruptibly(it) else respond(it)
            }
        session.scheduler.backend.stop()
        return if (failed && !interactive) ExitCode.FAILED else ExitCode.OK
    }

    /** The first Ctrl-C cancels the runs; a second gives up on code that does not listen, such as an endless loop. */
    private fun interruptibly(input: String) {
        val presses = AtomicInteger()
        val worker = thread(isDaemon = true) { respond(input) }
        Signal.handle(Signal("INT")) {
            session.scheduler.cancel()
            if (presses.incrementAndGet() > 1) worker.interrupt()
        }
        while (worker.isAlive && presses.get() < 2) worker.join(POLL_MILLISECONDS)
        worker.join(POLL_MILLISECONDS)
        // Java 20 and later can no longer stop a thread.
        @Suppress("DEPRECATION")
        if (worker.isAlive && runCatching { worker.stop() }.isFailure)
            console.note("Abandoned; that code goes on in the background.")
        worker.join(POLL_MILLISECONDS)
    }

    @Suppress("DEPRECATION")
    private fun respond(input: String) {
        runCatching { if (input.trimStart().startsWith(":")) command(input.trim()) else evaluate(input, null) }
            .onFailure { problem ->
                failed = true
                console.note(
                    when (problem) {
                        is StoppedException,
                        is InterruptedException -> "Canceled. The chains are saved; the same run continues them."
                        is ThreadDeath -> "Canceled."
                        is CompileException -> problem.message.orEmpty()
                        else -> "error: ${explain(problem)}"
                    }
                )
            }
    }

    private fun command(line: String) {
        val argument = line.substringAfter(' ', "").trim().removeSurrounding("\"")
        fun file() =
            File(argument).also { ensure(argument.isNotEmpty()) { "name a file, as in $line scan.$SCRIPT_EXTENSION" } }
        when (line.substringBefore(' ')) {
            ":help",
            ":h",
            ":?" -> console.out.println(Help.on(argument))
            ":load" -> load(file(), mutableSetOf())
            ":save" -> save(file().let { if (it.name.endsWith(".kts")) it else File("$it.$SCRIPT_EXTENSION") })
            else -> fail("there is no command ${line.substringBefore(' ')}; there are :help, :load, :save and :quit")
        }
    }

    private fun save(file: File) {
        ensure(!file.exists() || file.absoluteFile in savedFiles) {
            "$file exists; choose another name, or remove it first"
        }
        file.toPath().writeAtomically(transcript.toString().toByteArray())
        savedFiles += file.absoluteFile
        console.out.println("Saved $file")
    }

    private fun load(file: File, loaded: MutableSet<File>) {
        if (!loaded.add(file.absoluteFile.normalize())) return
        val text = readScript(file).text()
        interpreter.parse(text, file.path).importedScripts.forEach {
            load(file.absoluteFile.parentFile.resolve(it), loaded)
        }
        session.scriptFolder = file.absoluteFile.parentFile.toPath()
        evaluate(text, file)
    }

    private fun evaluate(input: String, file: File?) {
        val origin = file?.path ?: "input"
        val statements = interpreter.parse(input, origin).statements()
        val earlier = session.runs.size
        session.script = ScriptText(mapOf("repl" to "$transcript$input\n"), emptyList())
        statements.forEach { statement ->
            val value = interpreter.run(statement, origin, input)
            val isShown = file == null && value != Unit && statement.kind == Statement.Kind.EXPRESSION
            if (value != Unit) checkForStrayLine(statement, input, origin, isShown)
            lastWasSilent = value == Unit
            if (isShown) console.out.println(describe(value))
            transcript.add(statement, isShown)
        }
        val unread = session.runs.drop(earlier).filter { !it.wasRead }
        if (unread.isNotEmpty()) console.out.println(describe(unread.singleOrNull() ?: unread))
    }

    /** At the prompt `-x` asks for a value. It goes on from the line before if it is laid out so, as in `- x`. */
    private fun checkForStrayLine(statement: Statement, input: String, origin: String, isShown: Boolean) {
        val number = statement.lineIn(input)
        val line = input.lines()[number - 1]
        val continues = lastWasSilent && line.take(2).any(Char::isWhitespace) || number > 1
        if (statement.text.startsWith(line.trim().take(1)) && (!isShown || continues))
            strayLine(line, Place(origin, number))?.let(Tracer::warn)
    }

    private fun describe(value: Any?): String =
        when {
            value is List<*> && value.size > 1 && value.all { it is Run } ->
                value.filterIsInstance<Run>().groupBy { it.spec.model }.values.joinToString("\n\n") { "${it.table()}" }
            value is DoubleArray -> value.contentToString()
            else -> value.toString()
        }

    private companion object {
        const val POLL_MILLISECONDS = 100L
    }
}
