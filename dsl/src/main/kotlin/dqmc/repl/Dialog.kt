package dqmc.repl

import dqmc.analysis.plot.Figure
import dqmc.dsl.Grid
import dqmc.dsl.Run
import dqmc.dsl.Session
import dqmc.dsl.ensure
import dqmc.dsl.fail
import dqmc.dsl.table
import dqmc.host.CompileException
import dqmc.host.SCRIPT_EXTENSION
import dqmc.host.Vocabulary
import dqmc.host.explain
import dqmc.host.readScript
import dqmc.host.traps.Place
import dqmc.host.traps.Tracer
import dqmc.host.traps.strayLine
import dqmc.run.StoppedException
import dqmc.store.ScriptText
import dqmc.store.writeAtomically
import java.io.File
import java.util.concurrent.CompletableFuture
import kotlin.concurrent.thread

/** What a REPL and a notebook share: inputs in turn, of which a failed or canceled one keeps all that came before. */
internal class Dialog(private val session: Session, private val showsEachValue: Boolean) {
    private val console = session.console
    private val starting = CompletableFuture.supplyAsync { Interpreter().apply { warmUp() } }
    private val transcript = Transcript()
    private val savedFiles = mutableSetOf<File>()

    @Volatile private var lastWasSilent = false

    private val interpreter: Interpreter
        get() = starting.get()

    /** The answer to one input, on a thread of its own. */
    inner class Turn(input: String, showResult: (Any?) -> Unit) {
        /** What to tell the user, if it failed. */
        @Volatile
        var problem: String? = null
            private set

        init {
            session.scheduler.resume()
        }

        private val worker =
            thread(isDaemon = true) {
                problem =
                    runCatching {
                            console.holding { respond(input, showResult) }.also { session.scheduler.restoreFiles() }
                        }
                        .exceptionOrNull()
                        ?.let(::describe)
            }

        @Volatile private var isAbandoned = false

        /** Whether it has ended, after a short wait. */
        fun await(): Boolean {
            worker.join(POLL_MILLISECONDS)
            return !worker.isAlive || isAbandoned
        }

        /** Stops the runs, which save their chains. */
        fun cancel() = session.scheduler.cancel()

        /** Gives up on code that does not listen, such as an endless loop. The compiler is left to finish. */
        fun abandon() {
            if (!starting.isDone || interpreter.isCompiling) return
            worker.interrupt()
            // Java 20 and later can no longer stop a thread, and Java 26 lacks the method.
            if (!await() && runCatching { Thread::class.java.getMethod("stop").invoke(worker) }.isFailure) {

                problem = "Abandoned; that code goes on in the background."
                isAbandoned = true
            }
        }
    }

    fun isIncomplete(input: String): Boolean =
        input.isNotBlank() && !isCommand(input) && interpreter.isIncomplete(input)

    /** The names that can follow the text; the caller picks those that fit its last word. */
    fun completions(before: String): Collection<String> {
        val start = before.dropLastWhile(Char::isJavaIdentifierPart)
        return when {
            start.trim() == ":" -> listOf("help", "load", "save", "quit")
            start.trim() == ":help" -> Help.names
            start.trimStart().startsWith(":load ") -> fileEndings(start.trimStart().removePrefix(":load").trimStart())
            start.endsWith(".") ->
                interpreter.typeBefore(start)?.let { Members.of(it, interpreter.ownClasses) }.orEmpty()
            else -> Vocabulary.topLevel + Vocabulary.settings + transcript.names
        }
    }

    /** The rest of each name of a file whose path begins with [start]. */
    private fun fileEndings(start: String): List<String> {
        val begun = start.substringAfterLast('/')
        return File(start.removeSuffix(begun).ifEmpty { "." })
            .listFiles()
            .orEmpty()
            .filter { it.name.startsWith(begun) }
            .map { it.name.removePrefix(begun) + if (it.isDirectory) "/" else "" }
    }

    private fun isCommand(input: String) = input.trimStart().startsWith(":") || QUESTION.matches(input.trim())

    private fun respond(input: String, showResult: (Any?) -> Unit) {
        val question = QUESTION.matchEntire(input.trim())
        when {
            question != null -> command(":help ${question.groupValues.drop(1).joinToString("")}")
            isCommand(input) -> command(input.trim())
            else -> evaluate(input, null, showResult)
        }
    }

    private fun describe(problem: Throwable) =
        when {
            problem is StoppedException -> "Canceled. The chains are saved; reading a run continues it."
            problem is InterruptedException || problem.javaClass.name == "java.lang.ThreadDeath" -> "Canceled."
            problem is CompileException -> problem.message.orEmpty()
            else -> "error: ${explain(problem)}"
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
        evaluate(text, file, session.display)
    }

    private fun evaluate(input: String, file: File?, showResult: (Any?) -> Unit) {
        val origin = file?.path ?: "input"
        val statements = interpreter.parse(input, origin).statements()
        val earlier = session.runs.size
        session.script = ScriptText(mapOf("repl" to "$transcript$input\n"), emptyList())
        statements.forEach { statement ->
            if (session.scheduler.isCanceled) throw StoppedException()
            val value = interpreter.run(statement, origin, input)
            val isShown =
                file == null &&
                    value != Unit &&
                    statement.kind == Statement.Kind.EXPRESSION &&
                    (showsEachValue || statement === statements.last())
            if (value != Unit) checkForStrayLine(statement, input, origin, isShown)
            lastWasSilent = value == Unit
            if (isShown) showResult(value)
            transcript.add(statement, isShown, value is Figure)
        }
        val unread = session.runs.drop(earlier).filter { !it.wasRead }
        if (unread.isNotEmpty()) session.display(unread.singleOrNull() ?: unread)
    }

    /** At the prompt `-x` asks for a value. It goes on from the line before if it is laid out so, as in `- x`. */
    private fun checkForStrayLine(statement: Statement, input: String, origin: String, isShown: Boolean) {
        val number = statement.lineIn(input)
        val line = input.lines()[number - 1]
        val continues = lastWasSilent && line.take(2).any(Char::isWhitespace) || number > 1
        if (statement.text.startsWith(line.trim().take(1)) && (!isShown || continues))
            strayLine(line, Place(origin, number))?.let(Tracer::warn)
    }

    private companion object {
        const val POLL_MILLISECONDS = 50L

        /** As in IPython: `name?`, `?name` or `help(name)`. */
        val QUESTION = Regex("([\\w.]+)\\?|\\?\\s*([\\w.]*)|help\\(\"?([\\w.]*)\"?\\)")
    }
}

/** The tables, one for each model, of a list of several runs; null for any other value. */
internal fun tablesOf(value: Any?): List<Grid>? =
    (value as? List<*>)
        ?.takeIf { list -> list.size > 1 && list.all { it is Run } }
        ?.filterIsInstance<Run>()
        ?.groupBy { it.spec.system.model.name }
        ?.values
        ?.map { it.table() }

internal fun textOf(value: Any?): String =
    tablesOf(value)?.joinToString("\n\n") ?: if (value is DoubleArray) value.contentToString() else value.toString()
