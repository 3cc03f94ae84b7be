package dqmc.repl

import dqmc.host.CompileErrors
import dqmc.host.CompileException
import dqmc.host.DEFAULT_IMPORTS
import dqmc.host.DqmcScript
import dqmc.host.MemoryClassLoader
import dqmc.host.classFiles
import dqmc.host.traps.Source
import dqmc.host.traps.Tracer
import dqmc.host.traps.TrapFinder
import dqmc.host.unwrapping
import java.util.concurrent.ConcurrentHashMap
import kotlin.script.experimental.api.ResultWithDiagnostics
import kotlin.script.experimental.api.ScriptCompilationConfiguration
import kotlin.script.experimental.api.ScriptDiagnostic
import kotlin.script.experimental.api.SourceCode
import kotlin.script.experimental.api.compilerOptions
import kotlin.script.experimental.api.defaultImports
import kotlin.script.experimental.host.toScriptSource
import kotlin.script.experimental.impl.internalScriptingRunSuspend
import kotlin.script.experimental.jvm.dependenciesFromClassContext
import kotlin.script.experimental.jvm.impl.KJvmCompiledScript
import kotlin.script.experimental.jvm.jvm
import org.jetbrains.kotlin.com.intellij.openapi.util.Disposer
import org.jetbrains.kotlin.scripting.compiler.plugin.impl.K2ReplCompiler
import org.jetbrains.kotlin.scripting.compiler.plugin.impl.ScriptDiagnosticsMessageCollector

private const val PROBE = "noSuchMember_"

/** Kotlin's REPL compiler, and the running of what it makes. */
@Suppress("DEPRECATION_ERROR")
internal class Interpreter {
    private val messages = ScriptDiagnosticsMessageCollector(null)
    private val state =
        K2ReplCompiler.createCompilationState(
            messages,
            Disposer.newDisposable(),
            ScriptCompilationConfiguration {
                defaultImports(DEFAULT_IMPORTS)
                jvm { dependenciesFromClassContext(DqmcScript::class, wholeClasspath = true) }
                compilerOptions("-jvm-target", "17")
            },
        )
    private val compiler = K2ReplCompiler(state)
    private val classes = ConcurrentHashMap<String, ByteArray>()
    private val loader = MemoryClassLoader(classes)
    private val traps = TrapFinder(isOpenEnded = true)
    private val earlierCode = StringBuilder()
    private var count = 0

    @Volatile
    var isCompiling: Boolean = false
        private set

    /** The classes that the user has declared, by their simple names. */
    val ownClasses: (String) -> Class<*>? = { name ->
        classes.keys
            .filter { it.endsWith("$$name.class") }
            .maxWithOrNull(compareBy({ it.length }, { it }))
            ?.let { loader.loadClass(it.removeSuffix(".class").replace('/', '.')) }
    }

    /**
     * The type of what stands before the dot that ends [text], as the compiler prints it. Nothing runs: the text is
     * closed with a member that does not exist, and the error names the type.
     */
    fun typeBefore(text: String): String? {
        val code = "${text}$PROBE".let { it + closing(it) }
        messages.clear()
        val reports = runCatching { compile(code).reports }.getOrDefault(emptyList())
        return reports.firstNotNullOfOrNull {
            Regex("'$PROBE' on receiver of type '(.*)'").find(it.message)?.groupValues?.get(1)
        }
    }

    private fun compile(code: String) = internalScriptingRunSuspend {
        compiler.compile(code.toScriptSource("line${count++}.repl.kts"))
    }

    /** Compiling is slow the first time, so this happens while the user types. */
    fun warmUp() {
        evaluate("listOf(density).map { it.name }.size", "input", "", 0, 1)
    }

    /** Throws the syntax error, unless the input is only incomplete and [mayContinue]. */
    fun parse(input: String, origin: String, mayContinue: Boolean = false): Syntax =
        Syntax(state.project, input).also { syntax ->
            val (offset, description) = syntax.error?.takeUnless { mayContinue && syntax.isIncomplete } ?: return@also
            throw failure(listOf(offset to "Syntax error: $description."), origin, input)
        }

    fun isIncomplete(input: String): Boolean = Syntax(state.project, input).isIncomplete

    /** The value of a statement of [input], or [Unit]. */
    fun run(statement: Statement, origin: String, input: String): Any? {
        val line = statement.lineIn(input)
        earlierCode.appendLine(statement.text)
        val name = statement.variable ?: return evaluate(statement.text, origin, input, statement.offset, line)
        // A variable whose initializer throws would read as 0 or null, and hide an earlier one. So the value comes
        // first.
        val hidden = "hidden_${count}_"
        evaluate(
            statement.text.replaceRange(name, hidden),
            origin,
            input,
            statement.offset + name.count() - hidden.length,
            line,
        )
        val keyword = if (statement.text.take(name.first).trimEnd().endsWith("var")) "var" else "val"
        return evaluate("$keyword ${statement.text.substring(name)} = $hidden", origin, input, statement.offset, line)
    }

    private fun evaluate(code: String, origin: String, input: String, offset: Int, line: Int): Any? {
        val isFirst = count == 0
        isCompiling = true
        val (compiled, findings) =
            try {
                traps.compile({ Source(origin, code, line) }) {
                    messages.clear()
                    compile(code)
                }
            } finally {
                isCompiling = false
            }
        if (compiled !is ResultWithDiagnostics.Success) {
            val errors = compiled.reports.filter { it.severity >= ScriptDiagnostic.Severity.ERROR }
            fun offsetOf(place: SourceCode.Position) =
                code.lines().take(place.line - 1).sumOf { it.length + 1 } + place.col - 1
            throw failure(
                errors.map { offset + (it.location?.start?.let(::offsetOf) ?: 0) to it.message },
                origin,
                input,
            )
        }
        if (isFirst) Tracer.followAfresh(findings) else Tracer.follow(findings)
        // Kotlin's own evaluator would start an abandoned snippet again before the next one.
        val snippet = compiled.value.get() as KJvmCompiledScript
        classes += snippet.classFiles()
        val type = loader.loadClass(snippet.scriptClassFQName)
        val instance = type.getField("INSTANCE").get(null)
        unwrapping { type.getMethod("\$\$eval").invoke(instance) }
        val result = type.getDeclaredField(snippet.resultField?.first ?: return Unit)
        return result.apply { isAccessible = true }.get(instance)
    }

    private fun failure(errors: List<Pair<Int, String>>, origin: String, input: String): CompileException {
        val diagnostics = errors.map { (offset, message) ->
            val before = input.take(offset.coerceAtLeast(0)).lines()
            ScriptDiagnostic(
                ScriptDiagnostic.unspecifiedError,
                message,
                location = SourceCode.Location(SourceCode.Position(before.size, before.last().length + 1)),
            )
        }
        return CompileException(CompileErrors.describe(diagnostics, "$earlierCode") { origin to input })
    }
}
