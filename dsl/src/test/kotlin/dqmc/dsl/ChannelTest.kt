package dqmc.dsl

import dqmc.Slow
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import dqmc.spec.phaseLoss
import dqmc.store.REVISIONS
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlin.math.PI
import kotlin.math.cosh
import kotlin.math.ln
import kotlin.math.pow
import kotlin.math.sqrt

private fun described(settings: HubbardBuilder.() -> Unit) =
    HubbardBuilder()
        .apply {
            lattice(4, 4)
            beta = 10
        }
        .apply(settings)

class ChannelTest :
    FunSpec({
        test("the default field is imaginary where a real one would freeze and the sign allows") {
            mapOf<HubbardBuilder.() -> Unit, Any?>(
                    settings {
                        U = -4
                        filling = 0.8
                    } to spin,
                    settings {
                        U = -4
                        mu = -2.5
                        twist(1)
                    } to spin,
                    settings {
                        U = 4
                        zeeman = 0.3
                    } to charge,
                    settings {
                        U = -4
                        filling = 0.8
                        beta = 2
                    } to null,
                    settings {
                        U = -4
                        filling = 0.8
                        zeeman = 0.3
                    } to null,
                    settings {
                        U = -4
                        filling = 0.8
                        signProblem = constrainedPath
                    } to null,
                    settings {
                        U = -8
                        mu = -7
                        zeeman = 0.1
                    } to spin,
                    settings {
                        U = -8
                        mu = -4.5
                        zeeman = 0.5
                    } to null,
                    settings { U = -4 } to null,
                    settings { U = 4 } to null,
                    settings { U = 8 } to charge,
                    settings {
                        U = 8
                        beta = 4
                    } to null,
                    settings {
                        U = 4
                        filling = 0.8
                        zeeman = 0.3
                    } to null,
                )
                .forEach { (settings, channel) ->
                    described(settings).build().algorithm.channel shouldBe channel
                    described(settings).build(REVISIONS.first()).algorithm.channel shouldBe null
                }
        }

        test("naming the channel of the real field is the same run") {
            described {
                U = 4
                channel = spin
            }
                .build() shouldBe described { U = 4 }.build()
        }

        test("a sign that the chosen channel has lost comes back with the one that the warning names") {
            val (lost, kept) =
                listOf(charge, spin).map {
                    hubbard {
                        lattice(4, 4)
                        U = 4
                        beta = 3
                        mu = 1
                        channel = it
                        trotter = atStep
                        sweeps = 400
                        warmup = 50
                    }
                }
            lost.warnings.single() shouldContain "can be trusted; set channel = spin"
            kept[averageSign].mean shouldBeGreaterThan 0.99
        }

        test("the half-filled extended model has no sign problem up to |V| = U/z").config(tags = setOf(Slow)) {
            listOf(1.5, -1.0).forEach { v ->
                val run = hubbard {
                    lattice(4)
                    U = 3
                    V = v
                    beta = 3
                    measure(chargeStructure)
                }
                run[averageSign] shouldBeExactly 1.0
                "$run" shouldContain
                    Regex("squares of charges times .* .an imaginary field.[^!]*provably sign-free by particle-hole")
                run[energy].shouldAgreeWith(exact(run)[energy].mean, 0.015)
                run[chargeStructure].at(PI).shouldAgreeWith(exact(run)[chargeStructure].at(PI).mean, 0.04)
            }
            described {
                U = 4
                V = 1.01
            }
                .build()
                .decoupling
                .isSignFree shouldBe false
        }

        test("pairs that rest on rare paths are right in the default channel, which their warning names").config(
            tags = setOf(Slow)
        ) {
            fun dimer(choice: HubbardBuilder.() -> Unit) = hubbard {
                lattice(2, boundary = open)
                U = -12
                beta = 8
                seed = 3
                measure(pairSusceptibility(sWave))
                choice()
            }
            dimer { channel = charge }.warnings.joinToString() shouldContain "set channel = spin"
            val run = dimer {}
            run[pairSusceptibility(sWave)].shouldAgreeWith(8.677639, 0.3)
            run.warnings.shouldBeEmpty()
            "$run" shouldContain "channel = spin (an imaginary field)"
        }

        test("the cold pairs that freeze in a real field move in the default one") {
            hubbard {
                    lattice(3, 2)
                    U = -8
                    mu = -4.6
                    beta = 20
                    sweeps = 500
                }[density]
                .shouldAgreeWith(0.662948, 0.02)
        }

        test("local spins without spin rotations have the right transverse susceptibility").config(tags = setOf(Slow)) {
            fun dimer(choice: KondoBuilder.() -> Unit) = kondo {
                lattice(2)
                twist(0.8)
                oppositePhases = true
                J = 1.5
                beta = 3
                measure(localSpinSusceptibility)
                choice()
            }
            val run = dimer {}
            run[localSpinSusceptibility].at(PI).shouldAgreeWith(exact(run)[localSpinSusceptibility].at(PI).mean, 0.05)
            dimer { channel = spin }.warnings.single { it.startsWith("localSpinSusceptibility: at this") } shouldContain
                "set channel = charge"
        }

        test("a cold attractive lattice reaches its filling").config(tags = setOf(Slow)) {
            fun cold(ensemble: HubbardBuilder.() -> Unit) = hubbard {
                lattice(4, 4)
                U = -6
                beta = 16
                sweeps = 2000
                ensemble()
            }
            val tuned = cold { filling = 0.8 }
            tuned.warnings.shouldBeEmpty()
            cold { mu = tuned.mu }[density].shouldAgreeWith(0.8, 0.003)
        }

        test("opposite twists keep phonons sign-free, with the free value at g = 0").config(tags = setOf(Slow)) {
            fun ring(coupling: Double) = holstein {
                lattice(4)
                g = coupling
                omega = 1
                mu = -0.3
                beta = 2
                twist(1)
                oppositePhases = true
            }
            ring(0.5)[averageSign] shouldBeExactly 1.0
            ring(1e-3)[kineticEnergy].shouldAgreeWith(
                exact {
                        lattice(4)
                        mu = -0.3
                        beta = 2
                        twist(1)
                    }[kineticEnergy]
                    .mean,
                1e-4,
                slack = 1e-5,
            )
        }

        test("the estimate of a phase is 0 without a field, and a single pair's closed form") {
            phaseLoss(listOf(-2.0, 0.0, 2.0), 4.0, 6.0, 0.3, 0.0) shouldBe 0.0
            phaseLoss(listOf(0.0), 4.0, 6.0, 0.0, 0.25) shouldBe (ln(cosh(1.5)) plusOrMinus 1e-12)
        }

        test("chains leave their first fields in an empty or a full band").config(tags = setOf(Slow)) {
            listOf(4.0 to -4.0, -8.0 to -1.5).forEach { (u, level) ->
                val run = hubbard {
                    lattice(4)
                    U = u
                    mu = level
                    beta = 4
                    measure(green)
                }
                run[green].at(PI).atSlice(2).shouldAgreeWith(exact(run)[green].at(PI).atSlice(2).mean, 0.005)
                run.warnings.shouldBeEmpty()
            }
            described {
                U = 8
                acceptance = metropolis
            }
                .build()
                .algorithm
                .acceptance shouldBe metropolis
        }

        test("a noisy susceptibility names the other channel") {
            "${hubbard { lattice(2, 2)
 U = 12
 beta = 8
 sweeps = 400
 measure(chargeSusceptibility, spinSusceptibility) }}" shouldContain
                Regex("chargeSusceptibility is noisy .* channel = spin")
        }

        test("noisy spins name the imaginary field, where it is free of a sign problem") {
            fun summary(doping: Double) =
                "${hubbard {
                lattice(4, 4)
 U = 6
 beta = 4
 muFromHalfFilling = doping
 warmup = 30
 sweeps = 200
                measure(spinStructure)
            }}"
            summary(0.0) shouldContain Regex("spinStructure is noisy .* channel = charge")
            summary(-1.5) shouldNotContain "channel = charge"
        }

        test("the bars of an exchange between stiff sites cover the exact value").config(tags = setOf(Slow)) {
            listOf(8.0 to 0.0, 8.0 to 0.2, -8.0 to 0.0).forEach { (u, field) ->
                val runs =
                    (1..24).map {
                        hubbard {
                            lattice(4)
                            U = u
                            beta = 3.7
                            zeeman = field
                            seed = it
                            sweeps = 1000
                            measure(if (u > 0) spinStructure(X) else pairing(sWave))
                        }
                    }
                val exchange = { run: Solution -> if (u > 0) run[spinStructure(X)].at(PI) else run[pairing(sWave)] }
                val truth = exchange(exact(runs.first())).mean
                runs.map(exchange).average().shouldAgreeWith(truth, 0.008)
                sqrt(runs.map(exchange).map { ((it.mean - truth) / it.error).pow(2) }.average()) shouldBe
                    (1.0 plusOrMinus 0.45)
            }
        }

        test("a pinned moment reaches the far edge of a ground state").config(tags = setOf(Slow)) {
            hubbard {
                    lattice(8, 4, boundary = listOf(open, periodic))
                    U = 4
                    groundState(32, 8)
                    chains = 2
                    warmup = 50
                    sweeps = 500
                    add { sum(sites.filter { it.x == 0 }) { (0.5 - it.y % 2) * spinZ(it) } }
                    measure(magnetization.bySite)
                }[magnetization.bySite]
                .at(7)
                .shouldAgreeWith(0.257, 0.01, slack = 0.003)
        }
    })

private fun settings(lambda: HubbardBuilder.() -> Unit) = lambda
