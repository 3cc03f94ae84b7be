package dqmc.report

import dqmc.TestSession
import dqmc.dsl.HubbardBuilder
import dqmc.dsl.OutputFolder
import dqmc.dsl.Run
import dqmc.dsl.average
import dqmc.dsl.chemicalPotential
import dqmc.dsl.currentCorrelation
import dqmc.dsl.div
import dqmc.dsl.doubleOccupancy
import dqmc.dsl.extrapolated
import dqmc.dsl.green
import dqmc.dsl.holstein
import dqmc.dsl.honeycomb
import dqmc.dsl.hubbard
import dqmc.dsl.kineticEnergy
import dqmc.dsl.load
import dqmc.dsl.open
import dqmc.dsl.parameter
import dqmc.dsl.projectionError
import dqmc.dsl.readTable
import dqmc.dsl.renyiEntropy
import dqmc.dsl.spin
import dqmc.dsl.spinStructure
import dqmc.dsl.stepError
import dqmc.dsl.table
import dqmc.host.traps.children
import dqmc.spec.title
import dqmc.store.folderName
import io.jhdf.HdfFile
import io.jhdf.api.Group
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.File
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.jsonArray
import kotlinx.serialization.json.jsonObject

private fun Group.numbers(path: String) =
    getDatasetByPath(path).dataFlat.let { it as? DoubleArray ?: doubleArrayOf(it as Double) }

private fun errorOf(samples: List<Double>): Double {
    val mean = samples.average()
    return Math.sqrt(samples.sumOf { (it - mean) * (it - mean) } * (samples.size - 1) / samples.size)
}

class ExportTest :
    FunSpec({
        fun exported(script: () -> List<Run>, check: (List<Run>, File) -> Unit) {
            val out = tempdir()
            TestSession(out.toPath()).use { test ->
                val runs = script().onEach { it.failure shouldBe null }
                Export.write(OutputFolder(out.toPath(), test.session).runs, out.toPath(), listOf("csv", "json", "h5"))
                check(runs, out)
            }
        }

        fun small(settings: HubbardBuilder.() -> Unit) = hubbard {
            U = 4
            beta = 1
            sweeps = 700
            warmup = 100
            settings()
        }

        test("every format has the systematic errors") {
            exported({
                listOf(
                    hubbard {
                        lattice(6)
                        U = 4
                        groundState(6, 1)
                        warmup = 20
                        sweeps = 256
                    }
                )
            }) { (run), out ->
                val row =
                    readTable("$out/results.csv").let { table ->
                        listOf("stepError", "projectionError").map { table.text(it)[2].toDouble() }
                    }
                val json =
                    Json.parseToJsonElement(out.resolve("results.json").readText())
                        .jsonObject
                        .getValue("runs")
                        .jsonArray[0]
                val entry = json.jsonObject.getValue("observables").jsonObject.getValue("doubleOccupancy").jsonObject
                mapOf(
                        "stepError" to run.stepError(doubleOccupancy),
                        "projectionError" to run.projectionError(doubleOccupancy),
                    )
                    .entries
                    .forEachIndexed { k, (name, stated) ->
                        row[k] shouldBe (stated.mean plusOrMinus 1e-12)
                        "${entry[name]}".toDouble() shouldBe (stated.mean plusOrMinus 1e-12)
                        HdfFile(out.resolve("results.h5")).use { file ->
                            (file.children.values.single() as Group)
                                .numbers("observables/doubleOccupancy/$name")
                                .single() shouldBe (stated.mean plusOrMinus 1e-12)
                        }
                    }
            }
        }

        test("the jackknife gives every error, and that of a quotient, whatever a run is made of") {
            exported({
                listOf(
                    small {
                        lattice(4)
                        filling = 0.8
                        tuningSweeps = 200
                        measure(green)
                    },
                    small {
                        lattice(4)
                        trotter = extrapolated
                        measure(spinStructure)
                    },
                    small {
                        lattice(4, boundary = open)
                        measure(renyiEntropy(0..1))
                    },
                    small {
                        lattice(2, boundary = open)
                        U = 12
                        beta = 6
                        channel = spin
                        globalMoves = 0
                        zeeman = 0.05
                    },
                )
            }) { runs, out ->
                runs.last().outcome.sectors.standstills.size shouldBeGreaterThan 0
                HdfFile(out.resolve("results.h5")).use { file ->
                    val tuned = runs.first()
                    tuned[chemicalPotential].error shouldBeGreaterThan 0.0
                    file.numbers("${tuned.spec.folderName}/observables/chemicalPotential/error").single() shouldBe
                        tuned[chemicalPotential].error
                    runs.forEach { run ->
                        val observables = file.getByPath("${run.spec.folderName}/observables") as Group
                        observables.children.keys.forEach { name ->
                            val errors = observables.numbers("$name/error")
                            val samples = observables.numbers("$name/jackknife").asList()
                            samples.chunked(samples.size / errors.size).zip(errors.asList()) { own, error ->
                                withClue("${run.title} $name") { errorOf(own) shouldBe (error plusOrMinus 1e-12) }
                            }
                        }
                        val (a, b) =
                            listOf("doubleOccupancy", "kineticEnergy").map { observables.numbers("$it/jackknife") }
                        errorOf(a.zip(b, Double::minus)) shouldBe
                            ((run[doubleOccupancy] - run[kineticEnergy]).error plusOrMinus 1e-12)
                        // The frozen run has no error bar for a quotient.
                        if (run != runs.last()) {
                            val expected = (run[doubleOccupancy] / run[kineticEnergy]).error
                            errorOf(a.zip(b, Double::div)) shouldBe (expected plusOrMinus 0.02 * expected)
                        }
                    }
                }
            }
        }

        test("tables come for each pair of orbitals, with their axes") {
            exported({
                listOf(
                    small {
                        lattice(honeycomb, 3, 3)
                        sweeps = 80
                        measure(spinStructure)
                    }
                )
            }) { (run), out ->
                HdfFile(out.resolve("results.h5")).use { file ->
                    val group =
                        file.getByPath("${run.spec.folderName}/observables/spinStructure.orbitals.imaginary") as Group
                    (group.getAttribute("axes").data as Array<*>).toList() shouldBe listOf("a", "b", "qx", "qy")
                    val (a, b) = listOf("a", "b").map(group::numbers)
                    val (qx, qy) = listOf("qx", "qy").map(group::numbers)
                    group
                        .numbers("mean")
                        .also { it.max() shouldBeGreaterThan 0.01 }
                        .forEachIndexed { k, mean ->
                            val expected =
                                run[spinStructure.imaginary].orbitals(a[k].toInt(), b[k].toInt()).at(qx[k], qy[k])
                            mean shouldBe (expected.mean plusOrMinus 1e-14)
                        }
                }
            }
        }

        test("columns have distinct names, and both of two labels appear") {
            exported({
                listOf("first", "second").map {
                    holstein {
                        lattice(4)
                        g = 0.5
                        omega = 2
                        T = 1
                        sweeps = 80
                        label = it
                        parameter("run", 7)
                        measure(currentCorrelation)
                    }
                }
            }) { _, out ->
                val table = readTable("$out/results.csv")
                table.columns.also { it shouldBe it.distinct() } shouldContainAll
                    listOf("omega", "omega_axis", "run", "run_parameter", "temperature")
                table.text("label").distinct() shouldBe listOf("first", "second")
                table["omega"].distinct() shouldBe listOf(2.0)
                Json.parseToJsonElement(out.resolve("results.json").readText())
                    .jsonObject
                    .getValue("runs")
                    .jsonArray shouldHaveSize 2
                HdfFile(out.resolve("results.h5")).use { it.children.size } shouldBe 2
            }
        }

        test("an entropy that lacks one of its runs is named") {
            exported({
                listOf(
                    small {
                        lattice(2, boundary = open)
                        sweeps = 64
                        measure(renyiEntropy(0..0))
                    }
                )
            }) { (run), out ->
                run[renyiEntropy(0..0)].mean shouldBeGreaterThan 0.0
                out.listFiles()!!
                    .first { it.isDirectory && it.name != run.spec.folderName }
                    .walk()
                    .filter { it.extension == "state" }
                    .forEach(File::delete)
                TestSession().use { test ->
                    OutputFolder(out.toPath(), test.session).warnOfMissingEntropies()
                    test.printed shouldContain "so that entropy is missing"
                    load(out.path).single().warnings.joinToString() shouldContain "so that entropy is missing"
                }
            }
        }
    })
