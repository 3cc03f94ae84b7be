package dqmc.docs

import dqmc.Program
import dqmc.Slow
import dqmc.dsl.Session
import dqmc.dsl.args
import dqmc.host.ScriptRunner
import dqmc.run.LocalBackend
import dqmc.run.TaskRunner
import dqmc.text.Console
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldNotContain
import java.io.File
import java.io.PrintStream
import java.lang.management.ManagementFactory

/**
 * Runs these scripts in one process, which spares each the start of the compiler, and leaves a folder of results for
 * each.
 */
object AllScripts {
    @JvmStatic
    fun main(arguments: Array<String>) {
        arguments.map(::File).forEach { script ->
            val folder = File(script.name).apply { mkdir() }
            val (out, err) = listOf("out", "err").map { PrintStream(folder.resolve(it)) }
            System.setOut(out)
            val console = Console(out, err, isTerminal = false, outIsTerminal = false)
            val backend = LocalBackend(2, TaskRunner(60.0, console::warn))
            val session = Session(console, backend, folder.resolve("runs").toPath(), args = listOf("quick"))
            val code = runCatching { ScriptRunner(session).run(script) }.onFailure { err.println(it) }.getOrNull()
            folder.resolve("code").writeText("$code")
            File(".").listFiles(File::isFile).orEmpty().forEach { it.renameTo(folder.resolve(it.name)) }
        }
    }
}

class ScriptsIT :
    FunSpec({
        tags(Slow)
        val all = tempdir()
        val scripts =
            Program.ROOT.resolve("scripts")
                .walk()
                .filter { it.name.endsWith(".dqmc.kts") && it.parentFile.name != "scripts" }
                .sorted()
                .toList()

        beforeSpec {
            val java = Program(all, File(System.getProperty("java.home"), "bin/java"))
            val options =
                ManagementFactory.getRuntimeMXBean().inputArguments +
                    listOf("-cp", System.getProperty("java.class.path"))
            java
                .start(*options.toTypedArray(), AllScripts::class.java.name, *scripts.map { it.path }.toTypedArray())
                .finish(minutes = 20)
        }

        scripts.forEach { script ->
            test("${script.name} ends in a table and a figure in its quick mode") {
                val folder = all.resolve(script.name)
                val errors = folder.resolve("err").readText()
                withClue(errors) { folder.resolve("code").readText() shouldBe "0" }
                folder.resolve("out").readLines().size shouldBeGreaterThan 1
                errors shouldNotContain Regex("kts:\\d+: warning")
                folder.listFiles().orEmpty().filter { it.extension == "png" } shouldHaveSize 1
            }
        }
    })
