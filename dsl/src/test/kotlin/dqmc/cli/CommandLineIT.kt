package dqmc.cli

import dqmc.Program
import dqmc.Slow
import dqmc.eventually
import io.jhdf.HdfFile
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.kotest.matchers.string.shouldStartWith
import java.io.File
import java.nio.file.Files
import java.nio.file.attribute.PosixFilePermissions

class CommandLineIT :
    FunSpec({
        test("a second run simulates nothing and prints the same, in any locale").config(tags = setOf(Slow)) {
            val folder = tempdir()
            val dqmc = Program(folder)
            dqmc.write(
                "scan.dqmc.kts",
                """
            val runs = args.map { hubbard { lattice(4); U = it.toDouble(); beta = 1; sweeps = 400; label = "=1+1 <script>é" } }
            println(runs.table(doubleOccupancy))
            println("%.2f".format(runs[0].U))
            hubbard { lattice(2, 2); U = 4; beta = 1; measure(spinStructure, green) }
        """,
            )
            val first = dqmc.run("run", "scan.dqmc.kts", "--threads", "1", "--", "2.5", "-4")
            first.out shouldContain "2.50"
            first.out shouldContain Regex("doubleOccupancy +0\\.\\d+\\(\\d+\\)")
            first.err shouldNotContain "\u001b"
            first.err shouldNotContain "incubator"
            val german = mapOf("LC_ALL" to "C", "DQMC_JAVA_OPTS" to "-Duser.language=de -Duser.country=DE")
            val second = Program(folder, environment = german).run("run", "scan.dqmc.kts", "--", "2.5", "-4")
            second.out shouldBe first.out
            second.err shouldContain "nothing simulated"

            dqmc.output("status", "scan.out").lines().count { "finished" in it } shouldBe 3
            Program(folder, File("/bin/sh"))
                .run("-c", "exec \"\$0\" status scan.out >/dev/full", Program.PACKAGED.path)
                .also { it.code shouldBe 1 }
                .err shouldContain "cannot write the output"
            dqmc.output("report", "scan.out")
            folder.resolve("scan.out/report.html").readText().also {
                it shouldContain "data:image/png"
            } shouldNotContain "<script"
            dqmc.output("export", "scan.out")
            folder.resolve("scan.out/results.csv").readText() shouldContain ",'=1+1 <script>é,"
            folder.resolve("scan.out/results.json").readText() shouldContain "\"shape\":[2,2,11]"
            HdfFile(folder.resolve("scan.out/results.h5")).use { file ->
                file.children.keys.sumOf { (file.getDatasetByPath("$it/bins/sweeps").data as LongArray).sum() } shouldBe
                    4800
            }
        }

        test("editing only an imported script takes effect, and the cache is private").config(tags = setOf(Slow)) {
            val dqmc = Program(tempdir())
            dqmc.write("main.dqmc.kts", "@file:Import(\"lib/common.dqmc.kts\")\nprintln(size)")
            listOf(4, 6).forEach { size ->
                dqmc.write("lib/common.dqmc.kts", "val size = $size")
                dqmc.output("run", "main.dqmc.kts") shouldBe "$size\n"
            }
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(Program.CACHE.resolve("dqmc/scripts").toPath())
            ) shouldBe "rwx------"
        }

        test("mistakes name their file and line, with no stack trace").config(tags = setOf(Slow)) {
            val dqmc = Program(tempdir())
            mapOf(
                    "\nhubbard { latice(4) }" to "bad.dqmc.kts:2:11: error: Unresolved reference 'latice'",
                    "hubbard {\nlattice(4)\nbeta = -1\n}" to "bad.dqmc.kts:3: error: beta must be a positive number",
                )
                .forEach { (script, message) ->
                    dqmc.folder.resolve("bad.dqmc.kts").writeText(script)
                    val result = dqmc.run("run", "bad.dqmc.kts")
                    result.code shouldBe 1
                    result.err shouldStartWith message
                    result.err shouldNotContain "\tat "
                }
            dqmc.run("run", "missing.dqmc.kts").err shouldContain "no such file"
            dqmc.run("run", "bad.dqmc.kts", "--threads", "0").code shouldBe 2
            dqmc.output("--version") shouldStartWith "dqmc 0."
        }

        test("one failing run does not take the others with it").config(tags = setOf(Slow)) {
            val dqmc = Program(tempdir())
            dqmc.write(
                "scan.dqmc.kts",
                "listOf(1e-19, 1e-6).forEach { hubbard { lattice(4); U = 4; beta = 1; maxDrift = it } }",
            )
            val result = dqmc.run("run", "scan.dqmc.kts")
            result.code shouldBe 1
            result.err shouldContain "failed: the Green's function drifts"
            result.out shouldContain "doubleOccupancy"
        }

        test("the REPL keeps its state through errors, and saves a script that runs").config(tags = setOf(Slow)) {
            val dqmc = Program(tempdir())
            dqmc.write("lib.dqmc.kts", "fun twice(x: Int) = half(4 * x)\nfun half(x: Int) = x / 2")
            val input =
                """
                :load lib.dqmc.kts
                val u = twice(2)
                val u: Int = error("lost")
                println("ran" )) 
                val run = hubbard {
                  lattice(4); U = u; beta = 1
                }
                val u = run.U + 1
                u
                :help compressibility
                :save saved
                """
                    .trimIndent()
            val result = dqmc.run("repl", input = input)
            result.err shouldContain "lost"
            result.out shouldContain "t = 1, U = 4"
            result.out shouldContain "\n5.0\ncompressibility: (dn/dmu)"
            result.out shouldNotContain "ran"
            dqmc.output("run", "saved.dqmc.kts") shouldStartWith "5.0\nhubbard 4 periodic"
        }

        test("a plan lists the runs, writes nothing, and says where it needs a result").config(tags = setOf(Slow)) {
            val dqmc = Program(tempdir())
            dqmc.write(
                "scan.dqmc.kts",
                """
    val first = hubbard { lattice(4); U = 4; beta = 1; sweeps = 200 }
    val u = if (first[density].mean > 0) 2 else 3
    if (args.isNotEmpty()) hubbard { lattice(6, 6); U = u; beta = 4; sweeps = 1_000_000 }
    """,
            )
            dqmc.output("run", "scan.dqmc.kts", "--plan", "--", "more") shouldContain
                "scan.dqmc.kts:2: the script needs a result here"
            dqmc.folder.resolve("scan.out").exists() shouldBe false
            dqmc.output("run", "scan.dqmc.kts")
            val plan = dqmc.output("run", "scan.dqmc.kts", "--plan", "--", "more")
            plan shouldContain Regex("hubbard 4 .* 200 +stored")
            plan shouldContain Regex("hubbard 6x6 .* new .*B .*B +[\\d.]+ +\\d")
            val running = dqmc.start("run", "scan.dqmc.kts", "--checkpoint-every", "0.05", "--", "more")
            eventually(120, "a chain is saved") {
                dqmc.folder.resolve("scan.out").walk().any { "6x6" in it.path && it.extension == "state" }
            }
            running.process.destroy()
            running.finish().code shouldBe 75
            dqmc.output("status", "scan.out") shouldContain Regex("% saved, .* left on one core")
        }

        test("bench prints the cost").config(tags = setOf(Slow)) {
            Program(tempdir()).output("bench", "--sizes", "3x2", "--cases", "doped", "--seconds", "0.1") shouldContain
                Regex("3x2 +doped +[\\d.]+ +[\\d.]+ +0\\.\\d+")
            Program(tempdir())
                .output("bench", "--error-bars", "--sizes", "2", "--cases", "half", "--beta", "1") shouldContain
                Regex("2x2 +half( +[\\d.e-]+){5}")
        }
    })
