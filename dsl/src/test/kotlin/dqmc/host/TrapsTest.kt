package dqmc.host

import dqmc.Slow
import dqmc.TestSession
import dqmc.dsl.estimate
import dqmc.dsl.get
import dqmc.dsl.line
import dqmc.host.traps.TrapFinder
import dqmc.refused
import dqmc.repl.Interpreter
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.kotest.matchers.types.shouldBeInstanceOf
import java.io.File
import kotlin.script.experimental.api.ResultWithDiagnostics
import kotlin.script.experimental.host.toScriptSource
import kotlin.script.experimental.jvmhost.JvmScriptCompiler
import kotlin.script.experimental.jvmhost.createJvmCompilationConfigurationFromTemplate

class TrapsTest :
    FunSpec({
        tags(Slow)
        fun script(text: String) = tempdir().resolve("case.dqmc.kts").apply { writeText(text.trimIndent()) }
        fun printedBy(file: File) =
            TestSession().use { session -> ScriptCompiler.compile(file).run().let { session.printed } }

        fun repl(): (String) -> Any? {
            val interpreter = Interpreter().apply { warmUp() }
            return { code ->
                interpreter.parse(code, "input").statements().map { interpreter.run(it, "input", code) }.last()
            }
        }

        listOf("divisions", "lines", "variables").forEach { name ->
            test("the marked $name get one warning each, and the others none") {
                val file = File("src/test/fixtures/traps/$name.dqmc.kts")
                val warnings =
                    Regex("$name.dqmc.kts:(\\d+): warning: (.*)")
                        .findAll(printedBy(file))
                        .groupBy({ it.groupValues[1].toInt() }, { it.groupValues[2] })
                file.readLines().forEachIndexed { index, line ->
                    val expected = line.substringAfter("// warns: ", "")
                    val found = warnings[index + 1].orEmpty()
                    withClue(line) {
                        if (expected.isEmpty()) found.shouldBeEmpty()
                        else found.shouldHaveSize(1).single() shouldContain expected
                    }
                }
            }
        }

        test("a refusal says that the value came from integer division") {
            val file =
                script(
                    """
                    val eighth = 1/8
                    val messages = listOf<HubbardBuilder.() -> Unit>(
                        { beta = 1/2 }, { dtau = eighth }, { temperature = 1/10 }, { filling = 7/8 }, { groundState(2, 1/2) },
                        { beta = 0 }, { sweeps = 1/2 },
                    ).map { runCatching { exact(it) }.exceptionOrNull()?.message }
                    error(messages.joinToString("\n"))
                    """
                )
            val messages = shouldThrow<IllegalStateException> { printedBy(file) }.message.orEmpty().lines()
            messages.map { "integer division" in it } shouldBe List(5) { true } + List(2) { false }
            messages[1] shouldBe
                "dtau must be a positive number, not 0. 1/8 is 0 in Kotlin, whose integer division drops the " +
                    "remainder (case.dqmc.kts:1); write 1.0/8"
        }

        test("a whole number among real ones gets the advice to write 1.0, and other mistakes do not") {
            val run = repl()
            fun errorOf(code: String) = shouldThrow<CompileException> { run(code) }.message.orEmpty()
            errorOf("listOf(1.0) / 2") shouldNotContain "write 1.0"
            run("val ts = listOf(0.2, 0.5, 1, 2); val either = if (ts.isEmpty()) 1 else 0.5")
            listOf(
                    "ts.map { exact { temperature = it } }",
                    "for (x in ts) exact {\n beta = 1 / x }",
                    "exact { beta = either }",
                    "ts.map { it * 2 }",
                    "ts.map { it.toDouble() }",
                    "ts.sorted()",
                    "val y: Double = 1",
                    "var s = 0; s += 0.5",
                )
                .forEach { errorOf(it) shouldContain "write 1.0" }
            errorOf("ts.map { latice(4) }") shouldNotContain "write 1.0"
            errorOf("+ estimate(1, 0.1)") shouldContain "end that one with the +"
        }

        test("the slips of Python get a hint in place of the compiler's error, or just work") {
            val run = repl()
            mapOf(
                    "val a = 1 # one" to "A comment starts with //",
                    "val a = [0.25, 0.5]" to "Write a list as listOf",
                    "for (x in [1, 2]) println(x)" to "Write a list as listOf",
                    "2**3" to "Kotlin has no **",
                    "!pip install numpy" to "This kernel has no magics",
                    "!ls.isEmpty()" to "Unresolved reference",
                    "for (x in 0.1..1.0) println(x)" to "A range of real numbers",
                    "(0.1..1.0 step 0.1).toList()" to "A range of real numbers",
                    "(0.5..2.0).map { it }" to "A range of real numbers",
                    "T = 0.5" to "A new variable needs val",
                    "run = 0.5" to "A new variable needs val",
                    "r = 0.5" to "A new variable needs val",
                    "E = 0.5" to "A new variable needs val",
                    "exit()" to "Kotlin has no exit",
                    "Plot.of(\"\$T/t\$\", \"# [\")" to "In a Kotlin string, \$name",
                    "np.linspace(0, 1, 3)" to "This is Kotlin",
                    "len(listOf(1))" to "Kotlin has no len",
                    "latice('#', ',', \"# **\")[null ?: 0]" to "Unresolved reference",
                )
                .forEach { (code, hint) ->
                    shouldThrow<CompileException> { run(code) }.message shouldContain "error: $hint"
                }
            run("listOf(sqrt(4), 2.pow(3), exact { lattice(2); T = 0.5 }.beta) + linspace(0, 1, 3)") shouldBe
                listOf(2.0, 8.0, 2.0, 0.0, 0.5, 1.0)
            refused("is a count, not the step 0.5; write steps(0, 8, 17)") { run("steps(0, 8, 0.5)") }
            TestSession().use {
                run("2.pow(1/2)")
                run("Plot.of(\"\$E/N\$\", \"\\\$E/N\\\$\")")
                it.printed.trim().lines() shouldHaveSize 2
                it.printed shouldContain Regex("(?s)1/2 is 0.*puts the value of E")
            }
        }

        test("a result that is used wrongly gets a hint at the right use, and none about whole numbers") {
            val run = repl()
            run("val ring = exact { lattice(2); beta = 1 }")
            mapOf(
                    "print(\"E =\", ring[energy])" to "println takes one text",
                    "ring[energy] < 0" to "compare its .mean",
                    "max(ring[energy], ring[density])" to "compare its .mean",
                    "round(ring.beta, 3)" to "round takes no digits",
                    "arange(0, 8, 2)" to "Write steps(",
                    "ring[spinStructure][1, 1]" to "read by its places",
                    "ring[spinStructure].spectrum()" to "inTau",
                    "ring[spinStructure].save(\"S.csv\")" to "toGrid().save(",
                    "ring.plot(specificHeat)" to "a list of runs",
                    "listOf(ring).plot(spinStructure)" to "a single number",
                    "listOf(ring).plot { it[energy].mean }" to "leave out .mean",
                    "listOf(ring).map { it.U }.mean()" to "average()",
                    "Plot.of(\"\", \"\").legend(loc = \"best\")" to "without names",
                    "Plot.of(\"\", \"\").labels(x = \"T\", y = \"E\")" to "without names",
                    "fun f(r: Run) = r[energy]; hubbard { }.stepError { f(it) }" to "a Solution in place of a Run",
                    "fun odd(s: Site) = s.x % 2; observable(\"a\") { sum(sites) { odd(it) * n(it) } }" to
                        "a site is a number",
                    "object Mine { val charge = hubbard { channel = charge } }" to "rename it",
                    "ring.energy" to "run[energy]",
                    "exact { beta = 1,5 }" to "decimal point",
                    "exact { L = 4 }" to "lattice(4, 4)",
                )
                .forEach { (code, hint) ->
                    val message = shouldThrow<CompileException> { run(code) }.message
                    message shouldContain hint
                    message shouldNotContain "write 1.0"
                }
            listOf("listOf(ring).plot(energy)", "listOf(listOf(1))[0][0]").forEach { right ->
                shouldThrow<CompileException> { run("val text: String = $right") }
                    .message
                    .orEmpty()
                    .lines() shouldHaveSize 3
            }
            explain(shouldThrow<IllegalArgumentException> { "%.3f".format(estimate(1, 0.1)) }) shouldContain
                "an estimate's .mean"
        }

        test("a fault in the search does not stop the compilation") {
            var attempts = 0
            val (result, _) =
                TrapFinder(isOpenEnded = false).compile({ error("a fault") }) {
                    attempts++
                    JvmScriptCompiler()
                        .compilerProxy
                        .compile(
                            "1/2".toScriptSource("a.dqmc.kts"),
                            createJvmCompilationConfigurationFromTemplate<DqmcScript>(),
                        )
                }
            result.shouldBeInstanceOf<ResultWithDiagnostics.Success<*>>()
            attempts shouldBe 2
        }
    })
