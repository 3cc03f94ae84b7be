package dqmc.docs

import dqmc.Program
import dqmc.Slow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.ints.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldNotContain

class ScriptsIT :
    FunSpec({
        tags(Slow)
        Program.ROOT.resolve("scripts")
            .walk()
            .filter { it.name.endsWith(".dqmc.kts") && it.parentFile.name != "scripts" }
            .sorted()
            .forEach { script ->
                test("${script.name} ends in a table and a figure in its quick mode") {
                    val folder = tempdir()
                    val result = Program(folder).run("run", script.path, "--", "quick")
                    withClue(result) { result.code shouldBe 0 }
                    result.out.trim().lines().size shouldBeGreaterThan 1
                    result.err shouldNotContain Regex("kts:\\d+: warning")
                    folder.listFiles().orEmpty().filter { it.extension == "png" } shouldHaveSize 1
                }
            }
    })
