package dqmc.store

import dqmc.TestSession
import dqmc.dsl.ising
import dqmc.eventually
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe

class WithoutLocksTest :
    FunSpec({
        val ended by lazy {
            "${Owner.self.substringBeforeLast('-')}-${ProcessBuilder("true").start().apply { waitFor() }.pid()}"
        }

        test("a temporary file is deleted only once its writer is gone") {
            val folder = tempdir()
            val files =
                listOf(Owner.self, "othernode-1", ended, "othernode-2").map {
                    folder.resolve("chain-0.5.state.x.$it.tmp").apply { createNewFile() }
                }
            files.last().setLastModified(System.currentTimeMillis() - 2 * 3_600_000)
            Checkpoints(RunFolder(folder.toPath()), "chain-0", Long.MAX_VALUE).dropBefore(10) { emptySet() }
            files.map { it.exists() } shouldBe listOf(true, true, false, false)
        }

        test("a chain shows as running while its mark holds") {
            val folder = tempdir()
            val chain = Checkpoints(RunFolder(folder.toPath()), "chain-0", Long.MAX_VALUE)
            val now = System.currentTimeMillis()
            listOf("othernode-1 ${now + 60_000}", "othernode-1 ${now - 1}", "$ended ${now + 60_000}").map {
                folder.resolve("chain-0.running").writeText(it)
                chain.isRunning
            } shouldBe listOf(true, false, false)
        }

        test("a chain marks itself while it runs, and no longer") {
            val out = tempdir()
            fun marks() = out.walk().count { it.extension == "running" }
            TestSession(out.toPath()).use {
                ising {
                    lattice(8, 8)
                    beta = 1
                    chains = 1
                    sweeps = 2e9
                }
                eventually(30, "it is marked") { marks() == 1 }
            }
            marks() shouldBe 0
        }
    })
