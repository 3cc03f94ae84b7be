package dqmc.host

import dqmc.Program
import dqmc.Slow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe

class TrapsIT :
    FunSpec({
        test("warnings name their place in imports, from the cache, and in the REPL").config(tags = setOf(Slow)) {
            val dqmc = Program(tempdir())
            dqmc.folder
                .resolve("lib.dqmc.kts")
                .writeText("// é\r\n\r\nfun half(n: Int) = n/2\r\nval V = 1\r\n    - 1\r\n")
            dqmc.write(
                "scan.dqmc.kts",
                """
                @file:Import("lib.dqmc.kts")
                exact { lattice(2); beta = 1; mu = half(args.firstOrNull()?.toInt() ?: 5) }
                """,
            )
            fun Program.Result.places() = also {
                code shouldBe 0
            }
                .err
                .lines()
                .filter { ": warning: " in it }
                .map { it.substringBefore(": ") }
            val certain = listOf("lib.dqmc.kts:5", "scan.dqmc.kts:2")
            dqmc.run("run", "scan.dqmc.kts", "--", "4").places() shouldBe certain
            dqmc.run("run", "scan.dqmc.kts", "--", "5").places() shouldBe certain + "lib.dqmc.kts:3"

            val input =
                """
                :load lib.dqmc.kts
                fun HubbardBuilder.small() { lattice(2); beta = 1; V = 0 }
                fun solve(x: Number) = exact { small(); mu = x }.mu
                val y = half(5)
                -y
                solve(half(4))
                solve(y)
                val U = 8
                exact {
                  small(); zeeman = 1/2
                    - 1
                }
                """
            dqmc.run("repl", input = input.trimIndent()).places() shouldBe
                listOf("lib.dqmc.kts:5", "lib.dqmc.kts:3", "input:3", "input:1", "input:2")
        }
    })
