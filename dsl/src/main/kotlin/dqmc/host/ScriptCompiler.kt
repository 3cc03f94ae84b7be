package dqmc.host

import dqmc.dsl.DqmcException
import dqmc.host.traps.Source
import dqmc.host.traps.TrapFinder
import dqmc.text.displayName
import java.io.File
import kotlin.script.experimental.api.ResultWithDiagnostics
import kotlin.script.experimental.api.ScriptDiagnostic
import kotlin.script.experimental.impl.internalScriptingRunSuspend
import kotlin.script.experimental.jvm.impl.KJvmCompiledModuleInMemory
import kotlin.script.experimental.jvm.impl.KJvmCompiledScript
import kotlin.script.experimental.jvmhost.JvmScriptCompiler
import kotlin.script.experimental.jvmhost.createJvmCompilationConfigurationFromTemplate

/** Its message already names the file and the line. */
internal class CompileException(message: String) : DqmcException(message)

internal object ScriptCompiler {
    fun compile(file: File): CompiledScript {
        val source = ScriptSource(file)
        val configuration = createJvmCompilationConfigurationFromTemplate<DqmcScript>()
        fun find(path: String?) = source.all.values.find { it.locationId == path || it.name == path }
        val (result, findings) =
            TrapFinder(isOpenEnded = false).compile({ path ->
                (find(path) ?: source.all[File(path)])?.let { Source(it.file.path, it.text) }
            }) {
                @Suppress("DEPRECATION_ERROR")
                internalScriptingRunSuspend { JvmScriptCompiler()(source, configuration) }
            }
        if (result !is ResultWithDiagnostics.Success) {
            val errors = result.reports.filter { it.severity >= ScriptDiagnostic.Severity.ERROR }
            throw CompileException(
                CompileErrors.describe(errors, source.all.values.joinToString("\n") { it.text }) { path ->
                    val origin = find(path) ?: source
                    displayName(origin.file) to origin.text
                }
            )
        }
        val script = result.value as KJvmCompiledScript

        return CompiledScript(
            script.scriptClassFQName,
            script.classFiles() + findings.asFiles(),
            source.all.entries.associate { it.key.path to it.value.text },
        )
    }
}

internal fun KJvmCompiledScript.classFiles(): Map<String, ByteArray> =
    (getCompiledModule() as KJvmCompiledModuleInMemory).compilerOutputFiles
