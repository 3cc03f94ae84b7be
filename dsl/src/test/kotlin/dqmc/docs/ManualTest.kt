package dqmc.docs

import dqmc.Program
import dqmc.Slow
import dqmc.host.ScriptCompiler
import dqmc.host.Vocabulary
import dqmc.host.traps.Findings
import dqmc.repl.Help
import dqmc.text.plain
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldNotBeEmpty
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.File

class ManualTest :
    FunSpec({
        val pages =
            Program.ROOT.resolve("docs").walk().filter { it.extension == "md" }.toList() +
                Program.ROOT.resolve("README.md")
        fun blocks(language: String) = pages.flatMap { page ->
            Regex("(?s)```$language\n(.*?)```").findAll(page.readText()).map { it.groupValues[1] }
        }

        test("every Kotlin example compiles, with no warning").config(tags = setOf(Slow)) {
            val folder = tempdir()
            val (withImports, plain) = blocks("kotlin").shouldNotBeEmpty().partition { it.startsWith("@file") }
            // An example may use a run, and a list of runs, from an earlier one.
            val functions = plain.mapIndexed { index, code -> "fun example$index(run: Run, runs: List<Run>) {\n$code}" }
            folder.resolve("common.dqmc.kts").writeText("")
            val reference =
                Help.entries.mapIndexed { index, entry ->
                    "fun entry$index(run: Run, runs: List<Run>, plot: Plot) = ${entry.example}"
                }
            (withImports + (functions + reference).joinToString("\n")).forEach { script ->
                val files =
                    ScriptCompiler.compile(folder.resolve("example.dqmc.kts").apply { writeText(script) }).classes
                files.keys.shouldNotBeEmpty()
                files[Findings.FILE]?.let(Findings::read)?.warnings.orEmpty().shouldBeEmpty()
            }
        }

        test("the Java example runs with only the engine and the analysis").config(tags = setOf(Slow)) {
            val source = tempdir().resolve("Example.java").apply { writeText(blocks("java").single()) }
            val libraries =
                System.getProperty("java.class.path").split(File.pathSeparator).filter {
                    "kotlin" !in it && "/dsl/" !in it
                }
            val java = "${System.getProperty("java.home")}/bin/java"
            val process =
                ProcessBuilder(
                        java,
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        libraries.joinToString(File.pathSeparator),
                        source.path,
                    )
                    .start()
            val output = process.inputReader().readText() + process.errorReader().readText()
            process.waitFor() shouldBe 0
            output.substringBefore('(').toDouble() shouldBe (0.10954 plusOrMinus 0.002)
        }

        test("the help has every public name, each with an example that uses it") {
            val internal = setOf("doubting", "obeying", "canFit")
            (Vocabulary.topLevel + Vocabulary.members - internal - Help.names) shouldBe emptySet()
            Help.entries
                .flatMap { entry -> entry.names.filter { !Regex("\\b$it\\b").containsMatchIn(entry.example) } }
                .shouldBeEmpty()
            Help.on("structure factor") shouldContain "spinStructure"
            Help.on("run.sweeps") shouldContain Regex("summed over the chains\n  default: 4000\n  example: hubbard")
        }

        test("every link leads to a file") {
            pages
                .flatMap { page ->
                    Regex("]\\((?!http)([^)#]+)").findAll(page.readText()).map {
                        page.resolveSibling(it.groupValues[1])
                    }
                }
                .filter { !it.exists() }
                .shouldBeEmpty()
        }
    })
