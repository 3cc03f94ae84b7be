package dqmc.slurm

import dqmc.text.Refusal
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldContain
import io.kotest.matchers.shouldBe
import kotlin.io.path.Path

class JobOptionsTest :
    FunSpec({
        test("times are read as sbatch reads them") {
            listOf("30", "1:30", "2:00:00", "1-2", "1-2:03", "1-2:03:00", "soon").map(JobOptions::seconds) shouldBe
                listOf(1800, 120, 7200, 93_600, 93_780, 93_780, null)
        }

        test("options that would hide the jobs are refused") {
            listOf("--clusters=other", "--wait", "-Jname").forEach { option ->
                shouldThrow<Refusal> { JobOptions(null, null, null, null, listOf(option), 60.0) }
                    .message
                    .orEmpty()
                    .contains(option) shouldBe true
            }
        }

        test("a percent sign in the path is no pattern, and the user's options come last") {
            val options = JobOptions(null, null, "10", null, listOf("--mem-per-cpu=1G"), 60.0)
            options
                .forSbatch(1e6, Path("/a%j"))
                .also { it shouldContain "--output=/a%%j/%a.log" }
                .filter { "--mem" in it } shouldBe listOf("--mem-per-cpu=1G")
            options.forWorker() shouldContain "--time-limit=540"
        }
    })
