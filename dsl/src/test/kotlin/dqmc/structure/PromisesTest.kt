package dqmc.structure

import dqmc.Slow
import dqmc.TestSession
import dqmc.dsl.DqmcDsl
import dqmc.dsl.ModelBuilder
import dqmc.dsl.OperatorScope
import dqmc.host.ScriptCompiler
import io.kotest.core.spec.style.FunSpec
import io.kotest.core.spec.style.funSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldContainExactlyInAnyOrder
import io.kotest.matchers.collections.shouldNotBeEmpty
import java.io.File
import java.util.zip.ZipFile
import kotlin.reflect.KFunction
import kotlin.reflect.KVisibility
import kotlin.reflect.full.declaredMembers
import kotlin.reflect.full.hasAnnotation
import kotlin.reflect.full.isSubclassOf
import kotlin.reflect.full.valueParameters

/** What was written against a release, or stored by it, keeps working. */
class PromisesTest :
    FunSpec({
        Release.all.forEach {
            include(namesOf(it.commit, it.folder))
            include(scriptsOf(it.commit, it.folder))
        }
    })

private fun namesOf(commit: String, release: File) = funSpec {
    val promised = release.resolve("surface.txt").readLines().toSet()

    test("$commit: nothing public is gone") { (promised - Surface.lines()).shouldBeEmpty() }

    test("$commit: a new name inside the braces yields to the script's own").config(tags = setOf(Slow)) {
        val scopes =
            Surface.kotlinTypes.filter {
                it.isSubclassOf(ModelBuilder::class) || it.hasAnnotation<DqmcDsl>() || it == OperatorScope::class
            }
        val old = scopes.filter { "${it.qualifiedName} exists" in promised }.shouldNotBeEmpty()
        // No script of the release has a function that takes one of these.
        val newTypes = Surface.kotlinTypes.filter { "${it.qualifiedName} exists" !in promised }
        val (functions, properties) =
            old.flatMap { scope ->
                    scope.declaredMembers +
                        Surface.inherited(scope).filter { member ->
                            old.none { it.declaredMembers.any { own -> own.name == member.name } }
                        }
                }
                .filter { it.visibility == KVisibility.PUBLIC && Surface.line(it) !in promised }
                .filter { member -> member.valueParameters.none { it.type.classifier in newTypes } }
                .partition { it is KFunction<*> }
        val names =
            properties.map { it.name }.toSet() + setOf("sites", "bonds", "I", "flavors", "channel", "twist", "add")
        val calls =
            functions
                .map { function ->
                    val types = function.valueParameters.mapIndexed { k, parameter -> "p$k: ${parameter.type}" }
                    Triple(function.name, types.joinToString(), types.indices.joinToString { "p$it" })
                }
                .distinct()
        // Each line compiles only if the name means the script's own.
        val script =
            listOf("object Own") +
                names.map { "var $it: Own = Own" } +
                calls.map { (name, parameters) -> "fun $name($parameters): Own = Own" } +
                old.flatMap { scope ->
                    names.map { "fun ${scope.qualifiedName}.use$it(): Own { $it = Own; return $it }" } +
                        calls.map { (name, parameters, arguments) ->
                            "fun ${scope.qualifiedName}.call$name($parameters): Own = $name($arguments)"
                        }
                }
        val file = tempdir().resolve("names.dqmc.kts").apply { writeText(script.joinToString("\n")) }
        ScriptCompiler.compile(file).classes.keys.shouldNotBeEmpty()
    }
}

private fun scriptsOf(commit: String, release: File) = funSpec {
    test("$commit: a script finds the folders in which the release stored its runs").config(tags = setOf(Slow)) {
        val out = tempdir()
        val folders = release.resolve("folders.txt").readLines()
        folders.forEach { out.resolve(it).apply { mkdir() }.resolve("run-1.json").createNewFile() }
        TestSession(out.toPath()).use { ScriptCompiler.compile(release.resolve("runs.dqmc.kts")).run() }
        val declared = out.walk().filter { it.extension == "json" && it.name != "run-1.json" }
        declared.map { it.parentFile.name }.toSet() shouldContainExactlyInAnyOrder folders
    }

    test("$commit: the scripts of the release compile").config(tags = setOf(Slow)) {
        val folder = tempdir()
        val scripts =
            ZipFile(release.resolve("scripts.zip")).use { zip ->
                zip.entries()
                    .toList()
                    .filter { it.name.endsWith(".kts") }
                    .map { entry ->
                        folder.resolve(File(entry.name).name).apply {
                            writeBytes(zip.getInputStream(entry).readBytes())
                        }
                    }
            }
        scripts.shouldNotBeEmpty().filter { ScriptCompiler.compile(it).classes.isEmpty() }.shouldBeEmpty()
    }
}
