package dqmc.host.traps

import dqmc.dsl.read
import kotlin.script.experimental.api.ResultWithDiagnostics
import org.jetbrains.kotlin.backend.common.extensions.IrGenerationExtension
import org.jetbrains.kotlin.backend.common.extensions.IrPluginContext
import org.jetbrains.kotlin.compiler.plugin.CompilerPluginRegistrar
import org.jetbrains.kotlin.compiler.plugin.ExperimentalCompilerApi
import org.jetbrains.kotlin.config.CompilerConfiguration
import org.jetbrains.kotlin.ir.declarations.IrModuleFragment

/**
 * Looks for valid Kotlin that does not mean what it would in Python, in one script with its imports or in all lines of
 * a REPL. With [isOpenEnded], code that is yet to come may use what is compiled now.
 */
internal class TrapFinder(isOpenEnded: Boolean) {
    private val graph = FlowGraph(isOpenEnded)
    private val unusedVariables = UnusedVariables()

    /**
     * The result of [compiler], and what was found in the files for whose paths [sources] has a text. If the search or
     * its probes break the compilation, it is repeated without them.
     */
    fun <T> compile(
        sources: (String) -> Source?,
        compiler: () -> ResultWithDiagnostics<T>,
    ): Pair<ResultWithDiagnostics<T>, Findings> {
        val warnings = mutableListOf<Warning>()
        var searched = false
        currentSearch.set { module, context ->
            searched = true
            warnings += search(module, context, sources)
        }
        val attempt = runCatching(compiler)
        currentSearch.remove()
        if (!searched || attempt.getOrNull() is ResultWithDiagnostics.Success)
            return attempt.getOrThrow() to graph.findings(warnings)
        if (System.getenv("DQMC_DEBUG") != null)
            System.err.println("compiling again without warnings: ${attempt.getOrElse { it.stackTraceToString() }}")
        return compiler() to graph.findings(warnings)
    }

    private fun search(
        module: IrModuleFragment,
        context: IrPluginContext,
        sources: (String) -> Source?,
    ): List<Warning> {
        val files = module.files.mapNotNull { file -> sources(file.fileEntry.name)?.let { file to it } }
        val warnings =
            files.flatMap { (file, source) -> DroppedLines(source).find(file) + source.formulasWithVariables() } +
                unusedVariables.find(files)
        val edits = Edits()
        files.forEach { (file, source) -> FlowReader(graph, source, edits).read(file) }
        val needed = graph.neededProbes()
        files.forEach { (file, _) -> Instrumenter(context, file, edits, needed).apply() }
        return warnings
    }
}

/** The compiler makes its plugin itself, so the search for the compilation on this thread is left for it here. */
private val currentSearch = ThreadLocal<(IrModuleFragment, IrPluginContext) -> Unit>()

/** Named in `META-INF/services`. It sees typed code, in which scripts are classes and constants are not yet folded. */
@OptIn(ExperimentalCompilerApi::class)
internal class TrapPlugin : CompilerPluginRegistrar(), IrGenerationExtension {
    override val pluginId: String = "dqmc.traps"
    override val supportsK2: Boolean = true

    override fun ExtensionStorage.registerExtensions(configuration: CompilerConfiguration) {
        IrGenerationExtension.registerExtension(this@TrapPlugin)
    }

    override fun generate(moduleFragment: IrModuleFragment, pluginContext: IrPluginContext) {
        currentSearch.get()?.invoke(moduleFragment, pluginContext)
    }
}
