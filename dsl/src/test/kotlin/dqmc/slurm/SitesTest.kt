package dqmc.slurm

import dqmc.Slow
import dqmc.dsl.Session
import dqmc.dsl.hubbard
import dqmc.dsl.ising
import dqmc.dsl.models
import dqmc.store.RunFolder
import dqmc.store.folderName
import dqmc.store.reason
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain

private fun scan(runs: Int, length: Int = 8) =
    List(runs) {
        ising {
            lattice(3)
            beta = 0.1 * (it + 1)
            warmup = 0
            sweeps = length
        }
    }

private const val OVER_LIMIT =
    "sbatch: error: QOSMaxSubmitJobPerUserLimit\nJob violates accounting/QOS policy (job submit limit, user's size and/or time limits)"

/** What real centers do, with mock commands. */
class SitesTest :
    FunSpec({
        afterTest { Session.current = Session.inMemory(2) }
        fun cluster(vararg arguments: String, cores: Int? = null) =
            MockCluster(tempdir().toPath(), arguments.asList(), cores)

        /** Chains of hours, which the tests never finish. */
        fun longScan(runs: Int) =
            List(runs) {
                hubbard {
                    lattice(8, 8)
                    U = 4
                    beta = 10
                    seed = it
                    sweeps = 1e7
                }
            }

        test("whole nodes are filled, and get all their memory") {
            val site =
                cluster().apply {
                    partition = "PartitionName=a Default=NO\nPartitionName=b Default=YES OverSubscribe=EXCLUSIVE"
                }
            longScan(60)
            site.pass(1)
            site.queue.map { it.batch.jobs[it.index].size } shouldBe listOf(128, 112)
            site.queue
                .first()
                .arguments
                .also { it shouldContainAll listOf("--cpus-per-task=128", "--threads=128") }
                .filter { "--mem" in it } shouldBe listOf("--mem=0")
        }

        test("the cores that a node keeps for itself are not asked for") {
            val site =
                cluster("--exclusive").apply {
                    partition += " Nodes=n[1-2]"
                    nodes = "NodeName=n1 CPUEfctv=126 CPUTot=128\nNodeName=n2 CPUEfctv=124 CPUTot=128"
                }
            longScan(1)
            site.pass(1)
            site.queue.single().arguments shouldContainAll listOf("--cpus-per-task=124")
        }

        test("a held job is named, not taken for a running one") {
            listOf("REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT").forEach { state ->
                val site = cluster()
                scan(1)
                site.pass(1)
                site.queue.forEach { it.state = state }
                site.pass(100)
                site.printed shouldContain Regex("will not start.*$state")
            }
        }

        test("a full queue is waited for") {
            val site = cluster()
            site.refusal = { command -> "MaxJobCount limit reached".takeIf { command.first() == "sbatch" } }
            val runs = scan(1)
            site.pass(100)
            site.refusal = { null }
            site.drain(runs)
        }

        test("the record names the linear algebra of the nodes alone") {
            val out = tempdir().toPath()
            val site = MockCluster(out)
            val (run) = scan(1)
            fun versions() = RunFolder(out.resolve(run.spec.folderName)).read(8, models).versions.keys
            site.pass(1)
            versions() shouldBe setOf("dqmc")
            site.drain(listOf(run))
            versions() shouldBe setOf("dqmc", "jvm", "blas")
        }

        test("on shared nodes a job asks for the cores that it can use") {
            val site = cluster(cores = 16)
            longScan(5)
            site.pass(1)
            site.queue.map { job -> job.arguments.single { "cpus" in it } } shouldBe
                listOf("--cpus-per-task=16", "--cpus-per-task=4")
        }

        test("thousands of short chains make a few jobs").config(tags = setOf(Slow)) {
            val site = cluster()
            scan(500)
            site.pass(1)
            site.queue.size shouldBeLessThan 34
            site.queue.sumOf { it.batch.jobs[it.index].size } shouldBe 2000
        }

        test("chains wait for those of other tunings to fill a node") {
            val site = cluster(cores = 8)
            val runs =
                List(4) {
                    hubbard {
                        lattice(2)
                        U = 1
                        beta = 0.5
                        filling = 0.8
                        tuningSweeps = 10
                        sweeps = 8
                        warmup = 0
                        seed = it
                        chains = 3
                    }
                }
            site.pass(1)
            site.work(site.queue.first())
            site.pass(60)
            site.submitted shouldHaveSize 2
            site.drain(runs)
            site.submitted shouldHaveSize 4
        }

        test("a site that forbids arrays and memory requests gets neither") {
            val site = cluster()
            site.refusal = { command ->
                mapOf("--array" to "Job arrays are not allowed", "--mem" to "--mem option is not supported")
                    .entries
                    .find { (option) -> command.first() == "sbatch" && command.any { it.startsWith(option) } }
                    ?.value
            }
            site.drain(scan(1))
            site.submitted shouldHaveSize 4
        }

        test("a scan above the submit limit is fed as the queue drains") {
            val site = cluster()
            site.refusal = {
                OVER_LIMIT.takeIf { _ -> it.first() == "sbatch" && site.queue.size + site.countOf(it) > 200 }
            }
            longScan(60)
            site.pass(100)
            site.queue shouldHaveSize 200
            site.printed shouldContain "no more than 200 of your jobs"
            site.queue.take(40).forEach { site.work(it, sweeps = 0) }
            site.pass(200)
            site.queue shouldHaveSize 200
            site.submitted.flatMap { it.batch.jobs[it.index] }.distinct().size shouldBeGreaterThan 239
        }

        test("a refusal that waiting cannot mend is an error") {
            val site = cluster()
            site.refusal = {
                OVER_LIMIT.replace("MaxSubmitJobPerUser", "MaxWallDurationPerJob").takeIf { _ ->
                    it.first() == "sbatch"
                }
            }
            scan(1)
            shouldThrow<SlurmException> { site.pass(1) }.message shouldContain "WallDuration"
        }

        test("only tries without progress count") {
            val site = cluster()
            val (healthy, doomed) =
                List(2) {
                    ising {
                        lattice(3)
                        beta = 1 + it
                        chains = 1
                        sweeps = 100
                        warmup = 0
                    }
                }
            repeat(8) {
                site.pass(60)
                site.queue.toList().forEach {
                    site.work(it, if (healthy.spec.folderName in it.batch.jobs[it.index].single()) 10 else 0)
                }
            }
            site.drain(listOf(healthy))
            doomed.failure shouldContain "ended 4 times without progress"
        }

        test("time-outs between the tuning and the chains end nothing, and submit nothing twice") {
            val site = cluster()
            val run = hubbard {
                lattice(2)
                U = 1
                beta = 0.5
                filling = 0.8
                tuningSweeps = 10
                sweeps = 8
                warmup = 0
                chains = 1
            }
            site.pass(1)
            site.queue.single().state = "RUNNING"
            site.pass(15)
            site.work(site.queue.single())
            site.refusal = { "slurm_load_jobs error: Socket timed out on send/recv operation" }
            site.pass(600)
            site.refusal = { null }
            site.losesAnswers = true
            site.pass(600)
            site.drain(listOf(run))
            site.submitted shouldHaveSize 2
        }

        test("jobs that the site renames are followed, also by a later command") {
            val out = tempdir().toPath()
            val first = MockCluster(out).apply { renames = true }
            scan(1)
            first.pass(600)
            first.submitted shouldHaveSize 4
            val second = MockCluster(out).apply { renames = true }.apply { queue += first.queue }
            second.drain(scan(1))
            second.submitted.shouldBeEmpty()
        }

        test("while jobs wait, their folders are left alone and the queue is asked ever more rarely") {
            val site = cluster()
            val runs = scan(1)
            site.pass(1)
            val jobs = site.queue.toList().onEach { site.work(it) }
            site.queue += jobs
            site.pass(3600)
            runs.single().work.answer.isDone shouldBe false
            site.calls.count { it == "squeue" } shouldBeLessThan 60
            site.drain(runs)
        }

        test("a job that will never start is named once, and one that only waits is not") {
            val never =
                "QOSMinCpuNotSatisfied QOSMinMemory QOSMaxCpuPerNode QOSMaxWallDurationPerJobLimit AssocMaxNodePerJobLimit AssocMaxMemPerJob " +
                    "QOSMaxBillingMinutesPerJob AssocGrpBillingMinutes QOSGrpWallLimit AccountNotAllowed QOSNotAllowed InvalidQOS DependencyNeverSatisfied " +
                    "PartitionNodeLimit PartitionTimeLimit MaxMemPerLimit JobHeldUser JobHoldMaxRequeue BadConstraints"
            (never.split(' ') + "Job's QOS not permitted to use this partition")
                .filter { Obstacles.advice(it, isAnyRunning = true) == null }
                .shouldBeEmpty()
            ("Priority Resources Dependency BeginTime None QOSMaxCpuPerUserLimit " +
                    "QOSMaxJobsPerUserLimit AssocGrpCPURunMinutesLimit AssocGrpCpuLimit JobArrayTaskLimit")
                .split(' ')
                .filter { Obstacles.advice(it, isAnyRunning = true) != null }
                .shouldBeEmpty()
            Obstacles.advice("MaxCpuPerAccount", isAnyRunning = false) shouldBe null
            val site = cluster()
            scan(1)
            site.pass(1)
            site.queue.forEach { it.reason = "QOSMaxCpuPerUserLimit" }
            site.pass(100)
            site.printed.lines().filter { "will not start" in it } shouldHaveSize 1
        }

        test("an allocation's nodes are read as Slurm lists them") {
            AllocationBackend.cores(mapOf("SLURM_JOB_CPUS_PER_NODE" to "72(x2),36")) shouldBe listOf(72, 72, 36)
            AllocationBackend.cores(mapOf("SLURM_JOB_CPUS_PER_NODE" to "72")) shouldBe null
            AllocationBackend.cores(
                mapOf("SLURM_JOB_CPUS_PER_NODE" to "72(x2)", "SLURM_STEP_NUM_TASKS" to "2")
            ) shouldBe null
        }
    })
