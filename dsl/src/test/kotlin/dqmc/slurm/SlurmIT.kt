package dqmc.slurm

import dqmc.Lengthy
import dqmc.Program
import dqmc.Slow
import dqmc.eventually
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import java.io.File

/** Needs the cluster of `.ci/slurm`, whose configuration DQMC_TEST_SLURM_CONF names. Its arrays hold 3 tasks. */
class SlurmIT :
    FunSpec({
        val configuration = System.getenv("DQMC_TEST_SLURM_CONF")
        val environment = mapOf("SLURM_CONF" to configuration.orEmpty(), "XDG_CONFIG_HOME" to tempdir().path)
        tags(Slow)

        fun slurm(vararg command: String): List<String> =
            ProcessBuilder(*command).apply { environment() += environment }.start().inputReader().readLines()

        fun running() = slurm("squeue", "--noheader", "--array", "--states=RUNNING", "--format=%i")

        test("a scan survives a lost client and a canceled task, and equals a local run").config(
            enabled = configuration != null
        ) {
            val dqmc =
                Program(tempdir().resolve("it's \"50%j\" \$(touch x)").apply { mkdirs() }, environment = environment)
            dqmc.write(
                "scan.dqmc.kts",
                """
            val runs = listOf(
                hubbard { lattice(6, 6); U = 4; fluxQuanta = 1; beta = 4; chains = 3; sweeps = 7500 },
                ssh { lattice(4); g = 0.3; omega = 1; add { 0.5 * spinDot(0, 1) }; beta = 2; filling = 0.8; sweeps = 400; chains = 1; tuningSweeps = 100 },
            )
            runs.forEach { println(it[energy].mean.toString() + " " + it[energy].error) }
        """,
            )
            val command =
                arrayOf(
                    "run",
                    "scan.dqmc.kts",
                    "--slurm",
                    "--partition",
                    "test",
                    "--time",
                    "10",
                    "--comment=a b",
                    "--checkpoint-every",
                    "0.5",
                )
            val first = dqmc.start(*command)
            eventually(120, "all is submitted and running") {
                first.errors.split("Submitted").size == 3 && running().isNotEmpty()
            }
            first.process.destroyForcibly().waitFor()
            slurm("squeue", "--noheader", "--format=%k").distinct() shouldBe listOf("a b")

            val second = dqmc.start(*command)
            val saved = { dqmc.folder.walk().any { it.name.startsWith("chain-0") && it.extension == "state" } }
            eventually(120, "the client follows the jobs") { "chains" in second.errors && saved() }
            second.errors shouldNotContain "Submitted"
            slurm("scancel", running().first())
            val result = second.finish()
            result.err shouldContain "is submitted again"
            result.out shouldBe dqmc.output("run", "scan.dqmc.kts", "--out", "local")
            // Three chains, a tuner and its chain, and one retry.
            dqmc.folder
                .resolve("scan.out/slurm")
                .walk()
                .filter { it.name == "tasks" }
                .flatMap { it.readLines() }
                .toList() shouldHaveSize 6
        }

        test("a worker saves before the time limit and goes on without a client").config(
            enabled = configuration != null
        ) {
            val dqmc = Program(tempdir(), environment = environment)
            dqmc.write("long.dqmc.kts", "hubbard { lattice(8, 8); U = 4; beta = 8; chains = 1; sweeps = 1000000 }")
            val client = dqmc.start("run", "long.dqmc.kts", "--slurm", "--time", "1")
            eventually(120, "the job runs") { running().isNotEmpty() }
            client.process.destroy()
            client.finish().err shouldContain "The jobs go on"
            fun log() = dqmc.folder.walk().single { it.extension == "log" }.readText()
            eventually(60, "the worker stops itself") {
                runCatching { "Stopped by the time limit" in log() }.getOrDefault(false)
            }
            dqmc.folder.walk().filter { it.extension == "state" }.toList() shouldHaveSize 1
            eventually(60, "the job is back in the queue") {
                slurm("scontrol", "show", "job").any { "Restarts=1" in it }
            }
            slurm("squeue", "--noheader", "--array", "--format=%i").forEach { slurm("scancel", it) }
        }

        test("whole nodes, and an allocation of two, give the numbers of a local run").config(
            enabled = configuration != null
        ) {
            val dqmc = Program(tempdir(), environment = environment)
            dqmc.write(
                "scan.dqmc.kts",
                """
     val runs = (1..4).map { hubbard { lattice(4); U = it / 2.0; beta = 2; sweeps = 400; tuningSweeps = 100; if (it == 1) filling = 0.8 } } +
         hubbard { lattice(4); U = 4; groundState(2, 1); signProblem = constrainedPath; walkers = 4; sweeps = 16; chains = 2 }
     runs.forEach { println(it[energy].mean.toString() + " " + it[energy].error) }
     """,
            )
            val local = dqmc.output("run", "scan.dqmc.kts", "--out", "local")
            dqmc.write("site", "-p whole --no-array\n--mail-user nobody --mail-type NONE")
            val packed = dqmc.run("run", "scan.dqmc.kts", "--slurm", "--slurm-options", "site")
            packed.err shouldContain "each job takes up to 2 chains"
            packed.out shouldBe local

            val job = dqmc.write("job", "#!/bin/sh\nexec '${Program.PACKAGED}' run scan.dqmc.kts --out nodes >numbers")
            Program(dqmc.folder, File("/usr/bin/env"), environment)
                .output("sbatch", "--wait", "-p", "whole", "--nodes=2", "--output=log", job.path)
            withClue(dqmc.folder.resolve("log").readText()) {
                dqmc.folder.resolve("log").readText().also {
                    it shouldContain "4 cores of this allocation's 2 nodes"
                } shouldNotContain "has ended"
                dqmc.folder.resolve("numbers").readText() shouldBe local
            }
        }

        test("a refusal by sbatch reaches the user").config(enabled = configuration != null) {
            val dqmc = Program(tempdir(), environment = environment)
            dqmc.write("one.dqmc.kts", "hubbard { lattice(4); U = 4; beta = 1 }")
            dqmc
                .run("run", "one.dqmc.kts", "--slurm", "--partition", "none")
                .also { it.code shouldBe 1 }
                .err shouldContain "Invalid partition"
        }

        test("an allocation with --no-kill outlives one of its nodes").config(
            enabled = configuration != null,
            tags = setOf(Lengthy),
        ) {
            val dqmc = Program(tempdir(), environment = environment)
            dqmc.write(
                "scan.dqmc.kts",
                "println(hubbard { lattice(6, 6); U = 4; beta = 4; sweeps = 8000 }[energy].mean)",
            )
            val job =
                dqmc.write(
                    "job",
                    "#!/bin/sh\nexec '${Program.PACKAGED}' run scan.dqmc.kts --checkpoint-every 0.5 >numbers",
                )
            val allocation =
                Program(dqmc.folder, File("/usr/bin/env"), environment)
                    .start("sbatch", "--wait", "--no-kill", "-p", "whole", "--nodes=2", "--output=log", job.path)
            eventually(120, "both nodes work") { dqmc.folder.walk().count { it.extension == "running" } == 4 }
            slurm("scontrol", "update", "nodename=n2", "state=down", "reason=test")
            val result =
                try {
                    allocation.finish()
                } finally {
                    slurm("scontrol", "update", "nodename=n2", "state=resume")
                }
            withClue(dqmc.folder.resolve("log").readText()) {
                result.code shouldBe 0
                dqmc.folder.resolve("log").readText() shouldContain "has ended"
                dqmc.folder.resolve("numbers").readText() shouldBe dqmc.output("run", "scan.dqmc.kts", "--out", "local")
            }
        }
    })
