package dqmc.dsl

import dqmc.TestSession
import dqmc.analysis.Estimate
import dqmc.analysis.plot.Figure
import dqmc.engine.lattice.Boundary
import dqmc.refused
import io.kotest.assertions.throwables.shouldThrowAny
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.math.PI

private fun Figure.words() =
    Regex("<text.*?</text>").findAll(svg()).map { it.value.replace(Regex("<.*?>"), "") }.toList()

private fun Figure.legend() = words().filter { " = " in it }

class FiguresTest :
    FunSpec({
        val scan =
            listOf(4, 6).flatMap { size ->
                listOf(0.5, 1.0, 2.0).map {
                    exact {
                        lattice(size, size)
                        T = it
                    }
                }
            }

        test("a default plot takes the temperature, a curve for each size, and the symbols of its values") {
            scan.plot(energy).words() shouldContainAll listOf("T", "E/N", "L = 4", "L = 6")
            mapOf<String, (Solution) -> Estimate>(
                    "S(π,π)/N" to { it[spinStructure].at(PI, PI) / it.sites },
                    "√(S(π,π)/N)" to { sqrt(it[spinStructure].at(PI, PI) / it.sites) },
                    "Sz(π,0)/L" to { it[spinStructure(Z)].at(PI, 0) / it.L },
                    "1 − ⟨n↑n↓⟩/2" to { 1 - it[doubleOccupancy] / 2 },
                    "G(π,0,0.5)" to { it[green].at(PI, 0).atTau(0.5) },
                    "S(2)(π,0)" to { it[spinStructure].weighted(2).at(PI, 0) },
                    "(Ds/πe2)/2" to { it[superfluidWeight] / 2 },
                    "R" to { it[spinStructure].correlationRatio(PI, PI) },
                    "value" to { it[energy] * (it.L + 0.5) },
                )
                .forEach { (label, value) -> scan.plot(value = value).words() shouldContainAll listOf(label) }
        }

        test("every built-in observable has a symbol") {
            builtInObservables.filter { "\\text" in Symbols.observable(it.name) }.shouldBeEmpty()
        }

        test("analyses are labeled by what they were given") {
            val noisy = { run: Solution ->
                (run[spinStructure].at(PI, PI) / run.sites).let { (it + estimate(0, 0.01)).named(it.symbol) }
            }
            scan.where("T" to 1).extrapolateSize(value = noisy).plot().words() shouldContainAll
                listOf("1/L", "S(π,π)/N")
            val crossing = scan.crossings("T") { (estimate(0, 0.01) + (it.T - 0.8) * it.L).named(it[energy].symbol) }
            crossing.plot().words() shouldContainAll listOf("T", "E/N")
            scan.first()[currentCorrelation].at(0, 0).plot().words().count { "iωm)" in it } shouldBe 1
            scan.first()[green].colorMap().words() shouldContainAll listOf("G(k,τ)", "Γ", "M")
        }

        test("a scan is split by all that varies, but not by what follows the axis") {
            fun chain(size: Int, field: Double, inverse: Number, edge: Boundary = periodic) = exact {
                lattice(size, boundary = edge)
                zeeman = field
                beta = inverse
            }
            val three =
                listOf(4, 6).flatMap { size ->
                    listOf(0.0, 0.5).flatMap { field -> (1..3).map { chain(size, field, it) } }
                }
            three.plot(energy, against = "beta", by = "L").legend() shouldBe
                listOf("L = 4, h = 0", "L = 4, h = 0.5", "L = 6, h = 0", "L = 6, h = 0.5")
            listOf(4, 6, 8).map { chain(it, 0.0, it) }.plot(energy, against = "L").legend().shouldBeEmpty()
            (listOf(1, 2).map { chain(4, 0.0, it) } + listOf(3, 4).map { chain(6, 0.0, it) })
                .plot(energy)
                .legend() shouldBe listOf("L = 4", "L = 6")
            listOf(periodic, open)
                .flatMap { edge -> (1..2).map { chain(4, 0.0, it, edge) } }
                .plot(energy)
                .words() shouldContainAll listOf("open", "periodic")
        }

        test("a table shows temperatures, and keeps its column of beta") {
            val table = scan.table(density)
            "$table".lines().take(2) shouldBe listOf("L  temperature  density", "4  0.5          1")
            table.header shouldBe listOf("L", "beta", "density")
            val file = tempdir().resolve("scan.csv").path.also(table::save)
            readTable(file).run { this["beta"].first() to this["temperature"].first() } shouldBe (2.0 to 0.5)
        }

        test("a list in a table prints like its members") {
            "${table(listOf("peaks"), listOf(listOf(listOf(0.1 + 0.2, estimate(1, 0.5)))))}" shouldBe
                "peaks\n[0.3, 1.0(5)]"
        }

        test("any table plots, each quantity in its own frame") {
            scan.table(energy, doubleOccupancy).plot().words().count { it == "T" } shouldBe 2
            (scan.plot(energy) + scan.plot(kineticEnergy)).words().count { it == "T" } shouldBe 2
            scan.table(energy).colorMap().words() shouldContainAll listOf("L", "T", "E/N")
            val own =
                table(
                    listOf("size", "beta", "S"),
                    listOf(4, 6).flatMap { size -> (1..3).map { listOf(size, it, 0.1 * size * it) } },
                )
            own.plot().words() shouldContainAll listOf("β", "S", "size = 4")
            own.colorMap().words() shouldContainAll listOf("size", "β", "S")
            val file = tempdir().resolve("own.csv").apply { writeText("x,S,dS,note\n1,0.5,10,a\n2,0.7,10,a\n") }
            readTable(file.path)
                .plot()
                .words()
                .also { it shouldContainAll listOf("x", "S", "10") }
                .count { it == "x" } shouldBe 1
            refused("no column \"y\"; it has size, beta, S") { own.plot("y") }
            refused("several rows have the same") { table(own.header, own.rows + own.rows).colorMap() }
        }

        test("a bad cell stops a plot that needs its column, and displacements are no errors") {
            val data =
                readTable(
                    tempdir()
                        .resolve("own.csv")
                        .apply { writeText("x,dx,S,P\n1,-1,0.5,3\n2,0,0.7,oops\n3,1,0.8,4\n") }
                        .path
                )
            shouldThrowAny { data.plot() }.message shouldContain "line 3"
            data.plot("dx", "S").words() shouldContainAll listOf("dx", "S")
        }

        test("a bad cell is named in every spelling of an error bar") {
            listOf("1.5(2)", "1.5(2)e-3", "12.5(1.2)", "1.5 ± 0.2", "1.5 +/- 0.2").forEach { cell ->
                val file = tempdir().resolve("own.csv").apply { writeText("x,S,P\n1,$cell,3\n2,$cell,5\n3,oops,4\n") }
                shouldThrowAny { readTable(file.path).plot() }.message shouldContain "line 4"
            }
        }

        test("a symbol that is a quotient or a difference gets parentheses as an operand") {
            fun label(formula: String) = Estimate.label(listOf(2 / estimate(1, 0.01).withSymbol { formula }))
            label("D_s/e^2") shouldBe "\$2/(D_s/e^2)\$"
            label("-K-L") shouldBe "\$2/(-K-L)\$"
            label("S_{a-b}(1/2)") shouldBe "\$2/S_{a-b}(1/2)\$"
        }

        test("a run's label stays text") {
            TestSession().use {
                val runs =
                    listOf("\$a_1\$", "\\beta").flatMap { name ->
                        (1..2).map {
                            ising {
                                lattice(4)
                                T = it
                                sweeps = 40
                                label = name
                            }
                        }
                    }
                runs.plot(energy).words() shouldContainAll listOf("\$a_1\$", "\\beta")
            }
        }
    })
