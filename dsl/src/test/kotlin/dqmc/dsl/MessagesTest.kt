package dqmc.dsl

import dqmc.TestSession
import dqmc.csvOf
import dqmc.refused
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain

/** What a run says of itself is what the user set, and stands once. */
class MessagesTest :
    FunSpec({
        test("a U by orbital is shown as it was set, not as its mean") {
            val run = hubbard {
                lattice(lieb, 2, 2)
                siteU { if (it.orbital == 0) 8.5 else 0 }
                mu = 1
                beta = 1
                sweeps = 8
                warmup = 0
            }
            "$run" shouldContain "siteU = (8.5, 0, 0) by orbital"
            run.parameter("siteU[0]") shouldBe 8.5
            "$run ${csvOf(run)}" shouldNotContain Regex("2\\.8333|muFromHalfFilling")
        }

        test("a ground state exports its electrons, and no mu") {
            val columns =
                csvOf(
                        hubbard {
                            lattice(2)
                            groundState(2, 1)
                        }
                    )
                    .lines()
                    .first()
                    .split(',')
            columns.filter { it == "mu" || it == "electrons" } shouldBe listOf("electrons")
        }

        test("a name of the user's is not taken for a part of another observable") {
            val run = hubbard {
                lattice(4)
                beta = 1
                twist(0.8)
                observable("k") { cDag(0, up) * c(1, up) }
                observable("k.imaginary") { n(0) }
            }
            csvOf(run) shouldContain Regex(",k\\.imaginary,(1,|1\\.0|0\\.99999)")
            csvOf(run) shouldContain Regex(",k\\.imaginary-2,+-?0\\.0")
        }

        test("bonds from a site to its own image are not dropped in silence") {
            fun strip(cells: Int) = hubbard {
                lattice(honeycomb, cells, 3)
                spinOrbit = 0.2
                twist(0.7, 0.4)
                beta = 1
            }
            "${strip(1)}" shouldContain "a length of 1 along x drops the bonds"
            "${strip(3)}" shouldNotContain "drops the bonds"
        }

        test("what is too large is refused at once, with the setting to change") {
            refused("lower the projection") {
                hubbard {
                    lattice(4)
                    U = 4
                    groundState(4, 1e6)
                }
            }
            refused("lower tauMax") {
                hubbard {
                    lattice(4)
                    U = 4
                    groundState(4, 2)
                    tauMax = 1e6
                }
            }
            refused("at most 10000000 values") { steps(0, 1, 2_000_000_000) }
            refused("65536 terms of 32 fermion operators") {
                hubbard {
                    lattice(4, 4)
                    beta = 1
                    observable("string") { sites.map { spinZ(it) }.reduce { a, b -> a * b } }
                }
            }
        }

        test("the sum rule of a spectrum has a clean number") {
            "${hubbard { lattice(4)
 U = 4
 beta = 2
 sweeps = 400
 measure(green) }[green].at(0).spectrum()}" shouldContain
                Regex("against 1$")
        }

        test("the runs of a scan share a note") {
            TestSession().use { test ->
                (1..13).forEach {
                    hubbard {
                        lattice(2)
                        beta = it
                    }[energy]
                }
                test.printed.lines().filter { "doubles the bond" in it } shouldHaveSize 1
            }
        }

        test("the warning of an analysis comes once, whether that is printed or not") {
            listOf(false, true).forEach { isPrinted ->
                TestSession().use { test ->
                    val console = test.session.console
                    console.holding {
                        val gap = exact {
                            lattice(4, boundary = open)
                            U = 4
                            groundState(4, 4)
                            tauMax = 0.8
                        }
                            .spinGap()
                        if (isPrinted) console.out.println("$gap".also(console::heard))
                    }
                    test.printed.lines().filter { "upper bound" in it } shouldHaveSize 1
                }
            }
        }

        test("a late warning about one crossing quotes them all") {
            // The slope of the largest size is so near the next one's that their crossing is shallow.
            val rows =
                mapOf(4 to 0.0, 6 to 1.0, 8 to 1.045).flatMap { (size, slope) ->
                    listOf(-1, 1).map { x -> "$size,${x + 2},${slope * x},0.01" }
                }
            val file = tempfile(suffix = ".csv").apply { writeText("L,T,R,error\n" + rows.joinToString("\n")) }
            TestSession().use { test ->
                val console = test.session.console
                console.holding {
                    crossings(readTable(file.path), "L", "T", "R", "error")
                    console.heard("other output")
                }
                test.printed shouldContain Regex("size 6 and 8 barely part.*\\[L = 4 and 6: 2.*; L = 6 and 8: 2")
            }
        }
    })
