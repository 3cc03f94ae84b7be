package dqmc.dsl

import dqmc.Program
import dqmc.refused
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain

class MethodsParagraphTest :
    FunSpec({
        fun ring(settings: HubbardBuilder.() -> Unit) = hubbard {
            lattice(4)
            U = 4
            warmup = 30
            sweeps = 400
            settings()
        }

        test("it tells the model, the step, the sweeps, the sign, the systematic errors and the version") {
            val run = ring {
                beta = 3
                dtau = 0.25
                mu = 1
            }
            val text = run.methods()
            listOf(
                    "Hubbard model",
                    "chain lattice, with 4 cells and periodic edges",
                    "U = 4",
                    "beta = 3",
                    "dtau = 0.25, in a symmetric",
                    "400 measured sweeps in 4",
                    "30 sweeps of warm-up",
                    "version",
                )
                .forEach { text shouldContain it }
            text shouldContain "average was ${run[averageSign]}"
            text shouldContain "${run.stepError(doubleOccupancy)} for doubleOccupancy"
            text shouldNotContain "constrained"
        }

        test("a scan shares a paragraph, and each citation has its entry") {
            val runs =
                listOf(1, 2).map { ring { beta = it } } +
                    ring {
                        groundState(4, 1)
                        sweeps = 16
                    } +
                    ising {
                        lattice(4, 4)
                        T = 3
                        multiSpin = true
                    }
            val (entries, paragraphs) = runs.methods().split("\n\n").partition { it.startsWith("@") }
            paragraphs.size shouldBe 3
            paragraphs[0] shouldContain Regex("beta = 1 and 2.*Each of the 2 runs.*ruled out by particle-hole")
            paragraphs[1] shouldContain Regex("4 electrons.*projector.*projection time was 1.*WARNING.*too few bins")
            paragraphs[2] shouldContain "The parameters were J = 1; T = 3; multiSpin = true. We flipped"
            val cited = paragraphs.flatMap { Regex("\\[(.*?)]").findAll(it) }.flatMap { it.groupValues[1].split(", ") }
            entries.map { it.substringAfter('{').substringBefore(',') }.sorted() shouldBe cited.distinct().sorted()
            refused("no runs") { emptyList<Run>().methods() }
        }

        test("a paragraph names spinless fermions and their fields, and no term that only some of its runs have") {
            val text =
                listOf(4, 6)
                    .map { size ->
                        hubbard {
                            lattice(size)
                            flavors = 1
                            beta = 1
                            mu = 0
                            sweeps = 16
                            siteEnergy { 0.1 * it.x }
                            hopping { if (it.isSecond) 0.0 else 1.0 + 0.2 * (it.from.x % 2) }
                            add { sum(bonds) { n(it.from) * n(it.to) } }
                        }
                    }
                    .methods()
            text shouldContain "spinless fermions on the chain lattice, with 4 and 6 cells"
            text shouldContain
                "also has: hopping from 1 to 1.2. The script defines siteEnergy and the added terms for each run"
            text shouldContain "The interactions were written as squares"
            listOf("U = ", "4 pairs").forEach { text shouldNotContain it }
        }

        test("a paragraph names a switch as a script does, the entry of a table, and gaps in a scan") {
            val runs =
                listOf(2 to 1, 2 to 2, 3 to 1).map { (size, b) ->
                    hubbard {
                        lattice(ladder, size, boundary = open)
                        U = 2
                        beta = b
                        hopping { it.t * exp(I * 0.3 * it.dx * it.from.orbital) }
                        oppositePhases = true
                        sweeps = 64
                        measure(spinStructure)
                    }
                }
            val text = runs.methods()
            listOf(
                    "ladder lattice, with 2 and 3 cells and open edges",
                    "oppositePhases = true",
                    "Not all of their combinations",
                )
                .forEach { text shouldContain it }
            text shouldContain Regex("for spinStructure (at|staggered)")
            text shouldNotContain "the table"
            runs.take(2).methods() shouldNotContain "combinations"
        }

        test("the keys of the papers differ, and CITATION.cff has the version of the build") {
            Paper.entries.distinctBy { it.key }.size shouldBe Paper.entries.size
            val version = Program.ROOT.resolve("pom.xml").readText().substringAfter("<version>").substringBefore('<')
            Program.ROOT.resolve("CITATION.cff").readText() shouldContain "\nversion: $version\n"
        }
    })
