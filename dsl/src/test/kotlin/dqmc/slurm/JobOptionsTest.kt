package dqmc.slurm

import dqmc.cli.RunCommand
import dqmc.cli.SlurmOptions
import dqmc.text.Refusal
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.io.path.Path

class JobOptionsTest :
    FunSpec({
        fun forwarded(vararg arguments: String) =
            SlurmOptions.markForeign(listOf("run", "--slurm") + arguments, RunCommand()).drop(1) - "--slurm"

        test("times are read as sbatch reads them") {
            listOf("30", "1:30", "2:00:00", "1-2", "1-2:03", "1-2:03:00", "soon").map(JobOptions::seconds) shouldBe
                listOf(1800, 120, 7200, 93_600, 93_780, 93_780, null)
        }

        test("options that would hide the jobs, or swallow another, are refused") {
            mapOf(
                    "--clusters=other" to "hide",
                    "--wait" to "hide",
                    "-Jname" to "hide",
                    "--job=x" to "hide",
                    "--mail-user" to "needs a value",
                    "me" to "no option",
                )
                .forEach { (option, cause) ->
                    shouldThrow<Refusal> { JobOptions(listOf(option), 60.0) }.message shouldContain cause
                }
        }

        test("a value stays with its option, however it is typed") {
            val options = tempdir().resolve("none").apply { writeText("") }.path
            forwarded(
                    "--slurm-options=$options",
                    "--mail-user",
                    "me@example.org",
                    "--exclusive",
                    "a.dqmc.kts",
                    "-q",
                    "long",
                    "-p",
                    "big",
                    "--",
                    "--x",
                    "1",
                )
                .drop(1) shouldBe
                listOf(
                    "--sbatch=--mail-user=me@example.org",
                    "--sbatch=--exclusive",
                    "a.dqmc.kts",
                    "--sbatch=--qos=long",
                    "--partition",
                    "big",
                    "--",
                    "--x",
                    "1",
                )
            SbatchOptions.joined(listOf("--mail-user", "me", "--comment a b", "-Cskylake", "--nice")) shouldBe
                listOf("--mail-user=me", "--comment=a b", "--constraint=skylake", "--nice")
        }

        test("a site's file comes before the command line") {
            val file =
                tempdir().resolve("site").apply {
                    writeText("\uFEFF# ours\r\n#SBATCH -A physics  # why\r\n--comment 'a # b' --no-array\r\n")
                }
            forwarded("--account=mine", "--slurm-options", file.path).dropLast(2) shouldBe
                listOf("--account", "physics", "--sbatch=--comment=a # b", "--no-array", "--account=mine")
        }

        test("a percent sign in the path is no pattern, and the user's options come last") {
            val options = JobOptions(listOf("--time=10", "--mem-per-cpu=1G"), 60.0)
            options
                .forSbatch(1, 900, Path("/a%j"), "%a")
                .also { it shouldContainAll listOf("--output=/a%%j/%a.log") }
                .filter { "--mem" in it } shouldBe listOf("--mem-per-cpu=1G")
            options.forWorker(1) shouldContainAll listOf("--time-limit=540")
        }

        test("a limit that Slurm may shorten keeps the signal, and the environment can ask for whole nodes") {
            fun signals(vararg options: String) =
                JobOptions(options.asList(), 60.0).forSbatch(1, 900, Path("/a"), "%a").count { "--signal" in it }
            signals("--time=600") shouldBe 0
            signals("--time=600", "--time-min=60") shouldBe 1
            listOf("exclusive", "user").map {
                JobOptions(emptyList(), 60.0, environment = mapOf("SBATCH_EXCLUSIVE" to it)).isExclusive
            } shouldBe listOf(true, false)
        }
    })
