package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.analysis.Estimate
import dqmc.shouldAgreeWith
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.inspectors.forAll
import io.kotest.inspectors.forAtLeastOne
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.ints.shouldBeLessThanOrEqual
import io.kotest.matchers.string.shouldContain

private class Cold(val observable: Observable<Estimate>, val exact: Double, val settings: HubbardBuilder.() -> Unit)

class FreezingTest :
    FunSpec({
        // The values are from a diagonalization that shares nothing with this project.
        mapOf(
                "pairs at U = -8" to
                    Cold(density, 0.662948) {
                        lattice(3, 2)
                        U = -8
                        mu = -4.6
                        beta = 20
                    },
                "pairs at U = -4.9" to
                    Cold(density, 0.360712) {
                        lattice(3, 2)
                        U = -4.9
                        mu = -3.2
                        beta = 30
                    },
                "spins in a field" to
                    Cold(magnetization, 0.333292) {
                        lattice(6)
                        U = 4
                        zeeman = 0.5
                        beta = 30
                    },
            )
            .forEach { (name, case) ->
                test("the default channel frees the $name").config(tags = setOf(Slow, Lengthy)) {
                    val run = hubbard {
                        case.settings(this)
                        trotter = atStep
                        sweeps = 16000
                    }
                    run[case.observable].shouldAgreeWith(case.exact, 0.02)
                    run.warnings.shouldBeEmpty()
                }

                test("frozen $name are right, or warn, however the chains are set up").config(tags = setOf(Slow)) {
                    listOf<HubbardBuilder.() -> Unit>(
                            {},
                            { chains = 1 },
                            { warmup = 20 },
                            {
                                chains = 2
                                seed = 2
                            },
                        )
                        .map { setup ->
                            hubbard {
                                case.settings(this)
                                trotter = atStep
                                sweeps = 1000
                                channel = if (U.toDouble() < 0) charge else spin
                                setup()
                            }
                        }
                        .forAll { run ->
                            exact(run)[case.observable].shouldAgreeWith(case.exact, 1e-9, slack = 1e-6)
                            if (run.warnings.none { "frozen" in it || "stuck" in it })
                                run[case.observable].shouldAgreeWith(case.exact, 0.01)
                        }
                }
            }

        mapOf<String, HubbardBuilder.() -> Unit>(
                "a spin gap" to
                    {
                        lattice(6)
                        U = 4
                        zeeman = 0.05
                        beta = 30
                    },
                "a Mott gap" to
                    {
                        lattice(6)
                        U = 6
                        mu = 2.7
                        beta = 16
                    },
                "a closed shell of pairs" to
                    {
                        lattice(6)
                        U = -2
                        mu = -1.2
                        beta = 20
                    },
                "a saturated magnet" to
                    {
                        lattice(4)
                        U = 4
                        zeeman = 3
                        beta = 20
                    },
                "an empty band" to
                    {
                        lattice(4)
                        U = -6
                        mu = -7
                        zeeman = 0.3
                        beta = 20
                    },
                "half filling" to
                    {
                        lattice(6)
                        U = 4
                        beta = 20
                    },
            )
            .forEach { (name, settings) ->
                test("the plateau of $name is quiet and right").config(tags = setOf(Slow)) {
                    listOf(
                            hubbard(settings),
                            hubbard {
                                settings()
                                channel = if (U.toDouble() < 0) charge else spin
                            },
                        )
                        .forAll { run ->
                            run.warnings.shouldBeEmpty()
                            listOf(density, magnetization, energy).forEach {
                                run[it].shouldAgreeWith(exact(run)[it].mean, 0.01, slack = 1e-6)
                            }
                        }
                }
            }

        test("a frozen fluctuation has the unseen sectors in its error bar").config(tags = setOf(Slow)) {
            val run = hubbard {
                lattice(4)
                U = 2
                beta = 30
                sweeps = 1000
                measure(spinSusceptibility)
            }
            run[spinSusceptibility].at(0).shouldAgreeWith(exact(run)[spinSusceptibility].at(0).mean, 15.0)
        }

        test("a chain goes on through the ill-conditioned step from one charge to another").config(tags = setOf(Slow)) {
            val runs =
                (1..12).map {
                    hubbard {
                        lattice(2, boundary = open)
                        U = -8.3
                        mu = -2.584
                        zeeman = 0.7
                        beta = 10.5
                        channel = charge
                        seed = it
                    }
                }
            runs.mapNotNull { it.failure }.shouldBeEmpty()
            runs.forAtLeastOne { it.warnings.joinToString() shouldContain "drifted by up to" }
            runs.map { it[density] }.average().shouldAgreeWith(exact(runs[0])[density].mean, 0.005)
        }

        test("at most one healthy run in ten warns").config(tags = setOf(Slow, Lengthy)) {
            val healthy =
                listOf<HubbardBuilder.() -> Unit>(
                    {
                        lattice(4, 4)
                        U = 4
                        beta = 4
                        measure(spinStructure, pairing(dWave))
                    },
                    {
                        lattice(4, 4)
                        U = 4
                        beta = 12
                        measure(chargeStructure)
                    },
                    {
                        lattice(4, 4)
                        U = 4
                        beta = 3
                        filling = 0.8
                        measure(compressibility)
                    },
                    {
                        lattice(4, 4)
                        U = 4
                        beta = 14
                        mu = -0.2
                    },
                    {
                        lattice(4, 4)
                        U = -4
                        beta = 3
                        filling = 0.7
                        measure(pairing(sWave))
                    },
                    {
                        lattice(4, 4)
                        U = 2
                        beta = 4
                        mu = 0
                        measure(green, spinSusceptibility)
                    },
                    {
                        lattice(4, 4)
                        U = 4
                        groundState(10, 5)
                    },
                    {
                        lattice(honeycomb, 3, 3)
                        U = 3
                        beta = 6
                        zeeman = 0.2
                    },
                    {
                        lattice(10)
                        U = 4
                        beta = 8
                        measure(spinCorrelation)
                    },
                    {
                        lattice(4, 4)
                        U = 4
                        mu = 1
                        beta = 2
                        signProblem = constrainedPath
                    },
                )
            val runs = healthy.flatMap { settings ->
                (1..6).map {
                    hubbard {
                        settings()
                        seed = it
                    }
                }
            }
            val warned = runs.filter { it.warnings.isNotEmpty() }
            withClue(warned.joinToString("\n") { "${it.title}: ${it.warnings}" }) {
                warned.size shouldBeLessThanOrEqual runs.size / 10
            }
            println("${warned.size} of ${runs.size} healthy runs warn")
        }
    })
