package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.shouldAgreeWith
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.ints.shouldBeInRange
import io.kotest.matchers.shouldBe
import kotlin.math.PI

class AnalysisTest :
    FunSpec({
        listOf(exact, checkerboard).forEach { form ->
            test("the ring with the $form hopping extrapolates to the exact double occupancy").config(
                tags = setOf(Slow, Lengthy)
            ) {
                val runs =
                    listOf(0.2, 0.125, 0.1, 0.05).map { step ->
                        hubbard {
                            lattice(6)
                            U = 4
                            beta = 4
                            dtau = step
                            kinetic = form
                            sweeps = 40_000
                        }
                    }
                runs.extrapolateDtau { it[doubleOccupancy] }.value.shouldAgreeWith(0.10663, 2.5e-4)
            }
        }

        test("over 200 seeds, the error bars of a run with a sign problem cover the exact value").config(
            tags = setOf(Slow, Lengthy)
        ) {
            val settings: HubbardBuilder.() -> Unit = {
                lattice(3)
                t = -1
                U = 8
                mu = 1.5
                beta = 5
                dtau = 0.125
            }
            val runs =
                (1..200).map {
                    hubbard {
                        settings()
                        sweeps = 4000
                        warmup = 50
                        seed = it
                    }
                }
            val truth = exact(settings)[energy].mean
            runs.map { it[averageSign] }.average().mean shouldBeLessThan 0.8
            runs.count { kotlin.math.abs(it[energy].mean - truth) < it[energy].error } shouldBeInRange 120..152
            runs.map { it[energy] }.average().shouldAgreeWith(truth, 0.003)
        }

        test("the spectrum of a free electron peaks at its energy").config(tags = setOf(Slow)) {
            exact {
                    lattice(6)
                    mu = 0.5
                    beta = 8
                }[green]
                .at(PI / 3)
                .spectrum()
                .peaks
                .single() shouldBe (-1.5 plusOrMinus 0.05)
        }

        test("Ising runs collapse to Onsager's temperature and exponents").config(tags = setOf(Slow, Lengthy)) {
            val runs =
                listOf(12, 16, 24, 32).flatMap { size ->
                    steps(2.27 - 1.6 / size, 2.27 + 2.4 / size, 9).map { x ->
                        ising {
                            lattice(size, size)
                            temperature = x
                            warmup = 5000
                            sweeps = 400_000
                        }
                    }
                }
            val collapse =
                runs.collapse("beta") {
                    it[magneticSusceptibility] * it.temperature + it[magnetization].pow(2) * it.sites
                }

            (1 / collapse.critical).mean shouldBe (2.269 plusOrMinus 0.005 * 2.269)
            (1 / collapse.critical).error shouldBeLessThan 0.005
            collapse.nu.mean shouldBe (1.0 plusOrMinus 0.1)
            collapse.gamma.mean shouldBe (1.75 plusOrMinus 0.175)
        }
    })
