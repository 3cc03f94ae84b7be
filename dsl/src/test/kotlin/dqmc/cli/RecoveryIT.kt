package dqmc.cli

import dqmc.Lengthy
import dqmc.Program
import dqmc.Slow
import dqmc.dsl.get
import dqmc.dsl.sum
import dqmc.eventually
import dqmc.store.states
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.File
import kotlin.random.Random

/** Real processes, killed and stopped. Every ending must print the digits of an undisturbed run. */
class RecoveryIT :
    FunSpec({
        val dqmc = Program(tempdir())
        dqmc.write(
            "long.dqmc.kts",
            """
        val n = args[0].toInt()
        val run = hubbard { lattice(4, 4); U = 5; beta = 4; filling = 0.9; if (args.size > 1) { U = -5; twist(0.3, 0.2) }; tuningSweeps = n; warmup = n; sweeps = 2 * n; chains = 2; measure(green.bySite) }
        listOf(run[energy], run[green.bySite].at(0).atTau(1)).forEach { println(it.mean.toString() + " " + it.error) }
    """,
        )
        fun command(out: String, size: Int, vararg options: String) =
            arrayOf("run", "long.dqmc.kts", "--out", out, *options, "--", "$size")
        fun states(out: String) =
            dqmc.folder
                .resolve(out)
                .listFiles()
                .orEmpty()
                .flatMap { it.list().orEmpty().toList() }
                .filter { it.endsWith(".state") }
                .toSet()
        val undisturbed by lazy { dqmc.output(*command("whole", 3000)) }

        mapOf(false to 14, true to 8).forEach { (isComplex, kills) ->
            test(
                    "after $kills kills at random moments the numbers are those of one ${if (isComplex) "complex" else "real"} run"
                )
                .config(tags = setOf(Slow, Lengthy)) {
                    val size = if (isComplex) 4000 else 7000
                    val killed = "killed-$isComplex"
                    val phases = if (isComplex) arrayOf("complex") else emptyArray()
                    val random = Random(1)
                    val stages = mutableSetOf<String>()
                    fun progress() =
                        listOf("tuning", "chain").map { stage ->
                            states(killed).filter { it.startsWith("$stage-0") }.maxOfOrNull { it.split('.')[1].toInt() }
                                ?: 0
                        }
                    List(kills) { (it * size + random.nextInt(size)) * 5 / 2 / kills }
                        .forEach { moment ->
                            val before = states(killed)
                            val running = dqmc.start(*command(killed, size, "--checkpoint-every", "0.02"), *phases)
                            eventually(120, "sweep $moment is saved") {
                                states(killed) != before && progress().sum() >= moment
                            }
                            Thread.sleep(random.nextLong(30))
                            running.process.destroyForcibly()
                            running.finish().code shouldBe 137
                            stages +=
                                progress().let { (tuned, swept) ->
                                    if (tuned < size) "tuning" else if (swept < size) "warm-up" else "measuring"
                                }
                        }
                    stages shouldContainAll listOf("tuning", "warm-up", "measuring")
                    dqmc.output(*command(killed, size), *phases) shouldBe
                        dqmc.output(*command("unkilled", size), *phases)
                }
        }

        test("signals and the time limit save and stop, and a damaged checkpoint falls back").config(
            tags = setOf(Slow)
        ) {
            val expected = undisturbed
            dqmc.run(*command("stopped", 3000, "--time-limit", "1.5")).also { it.code shouldBe 75 }.err shouldContain
                "Stopped by the time limit"
            val before = states("stopped")
            val running = dqmc.start(*command("stopped", 3000, "--checkpoint-every", "0.05"))
            eventually(60, "a chain is saved twice") {
                (states("stopped") - before).count { it.startsWith("chain-0") } >= 2
            }
            running.process.destroy()
            running.finish().also { it.code shouldBe 75 }.err shouldContain "Stopped by SIGTERM"
            val newest = states("stopped").filter { it.startsWith("chain-0") }.maxBy { it.split('.')[1].toInt() }
            dqmc.folder.resolve("stopped").walk().single { it.name == newest }.writeText("cut")
            val resumed = dqmc.run(*command("stopped", 3000))
            resumed.err shouldContain "$newest is damaged"
            resumed.out shouldBe expected
        }

        test("two processes on one folder share the work").config(tags = setOf(Slow)) {
            val results = List(2) { dqmc.start(*command("shared", 3000, "--threads", "1")) }.map { it.finish() }
            results.forEach { it.out shouldBe undisturbed }
            results.sumOf { Regex("(\\d+) sweeps simulated").find(it.err)?.groupValues?.get(1)?.toInt() ?: 0 } shouldBe
                6 * 3000
        }

        test("a write that fails, as on a full disk, leaves the earlier data whole").config(tags = setOf(Slow)) {
            val short = dqmc.output(*command("full", 20))
            val limited =
                dqmc.write("limited", "#!/bin/bash\nulimit -f 20\nexec '${Program.PACKAGED}' \"$@\"").apply {
                    setExecutable(true)
                }
            val result = Program(dqmc.folder, File(limited.path)).run(*command("full", 200))
            result.code shouldBe 1
            result.err shouldContain "cannot write"
            dqmc.run(*command("full", 20)).also { it.err shouldContain "nothing simulated" }.out shouldBe short
        }
    })
