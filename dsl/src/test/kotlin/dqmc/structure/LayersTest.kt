package dqmc.structure

import com.tngtech.archunit.core.domain.JavaClass
import com.tngtech.archunit.core.importer.ClassFileImporter
import com.tngtech.archunit.core.importer.ImportOption
import dqmc.Program
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldContainExactlyInAnyOrder
import java.io.File

/** The tables in docs/architecture.md are the rule: a folder may use only itself and those in lower rows. */
class LayersTest :
    FunSpec({
        val page = Program.ROOT.resolve("docs/architecture.md").readText()
        val classes =
            ClassFileImporter().withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("dqmc")

        listOf("engine", "analysis", "dsl").forEach { module ->
            test("imports run one way in $module") {
                val root =
                    Program.ROOT.resolve("$module/src/main")
                        .listFiles()
                        .orEmpty()
                        .map { it.resolve("dqmc") }
                        .single { it.exists() }
                val sources = root.walk().filter(File::isFile).toList()
                // A row may also name a single file.
                fun File.folder() =
                    relativeTo(root).invariantSeparatorsPath.takeIf { "`$it`" in page }
                        ?: parentFile.relativeTo(root).invariantSeparatorsPath
                val rows =
                    page.substringAfter("### `$module`").substringBefore("\n#").lines().filter { it.startsWith("| `") }
                val depth =
                    rows
                        .flatMapIndexed { row, text ->
                            Regex("`(.*?)`").findAll(text.split('|')[1]).map { it.groupValues[1] to row }
                        }
                        .toMap()
                depth.keys shouldContainExactlyInAnyOrder
                    sources.filter { it.name != "package-info.java" }.map { it.folder() }.distinct()

                // The folders of the language share one package, so a class is placed by its source file.
                val folders = sources.associate { "${packageOf(it)}/${it.name}" to it.folder() }
                fun JavaClass.folder() = source.flatMap { it.fileName }.map { folders["$packageName/$it"] }.orElse(null)
                val upward =
                    classes
                        .flatMap { it.directDependenciesFromSelf }
                        .filter {
                            val from = it.originClass.folder()
                            val to = it.targetClass.baseComponentType.folder()
                            from != null && to != null && from != to && depth.getValue(to) <= depth.getValue(from)
                        }
                upward.map { it.description }.shouldBeEmpty()
            }
        }
    })

private fun packageOf(source: File): String =
    source.readLines().first { it.startsWith("package ") }.removePrefix("package ").removeSuffix(";")
