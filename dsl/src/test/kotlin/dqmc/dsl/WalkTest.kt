package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.TestSession
import dqmc.analysis.Estimate
import dqmc.refused
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeGreaterThan
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlin.math.abs
import kotlin.math.sqrt

private fun walk(settings: HubbardBuilder.() -> Unit) = hubbard {
    signProblem = constrainedPath
    U = 4
    walkers = 32
    sweeps = 128
    chains = 2
    tuningSweeps = 16
    settings()
}

/** The constrained path in a ground state. */
class WalkTest :
    FunSpec({
        mapOf<String, HubbardBuilder.() -> Unit>(
                "V, a level and a field" to
                    {
                        lattice(5, boundary = open)
                        V = 1
                        groundState(up = 2, down = 2)
                        add { 0.3 * spinZ(0) + n(1) }
                    },
                "an attraction" to
                    {
                        lattice(5, boundary = open)
                        U = -4
                        V = -0.5
                        // A bound pair moves slowly, so it needs a long projection.
                        groundState(up = 2, down = 1, projection = 8)
                    },
                "a strong U" to
                    {
                        lattice(6, boundary = open)
                        U = 8
                        groundState(up = 2, down = 2)
                    },
            )
            .forEach { (name, model) ->
                test("on an open chain with $name, the constraint is exact").config(tags = setOf(Slow)) {
                    val run = walk {
                        model()
                        sweeps = 256
                        observable("exchange") { spinX(0) * spinX(1) }
                    }
                    val solved = exact(run, trotter = false)
                    // The step shifts the mixed energy by up to 0.2%.
                    run[energy].shouldAgreeWith(solved[energy].mean, 0.002, slack = -0.002 * solved[energy].mean)
                    run[doubleOccupancy].shouldAgreeWith(solved[doubleOccupancy].mean, 0.002)
                    run["exchange"].shouldAgreeWith(solved["exchange"].mean, 0.02)
                }
            }

        test("a phaseless walk is near the exact state").config(tags = setOf(Slow)) {
            val run = walk {
                lattice(5)
                twist(0.9)
                groundState(up = 1, down = 1)
            }
            val solved = exact(run, trotter = false)
            run[energy].shouldAgreeWith(solved[energy].mean, 0.002, slack = 0.002)
            run[kineticEnergy].shouldAgreeWith(solved[kineticEnergy].mean, 0.01)
        }

        test("back-propagation gives the true value, where the mixed one is far from it") {
            val run = walk {
                lattice(2, boundary = open)
                groundState(up = 1, down = 1, projection = 2)
                trialState = freeElectrons
                warmup = 4
            }
            // The closed forms of a dimer. Its mixed double occupancy would be 0.146.
            run[doubleOccupancy].shouldAgreeWith((1 - 4 / sqrt(32.0)) / 4, 0.003)
            run[energy].shouldAgreeWith((2 - sqrt(8.0)) / 2, 0.003)
            "$run" shouldContain "APPROXIMATE"
        }

        test("the note of a walk tells of an open shell") {
            fun summary(electrons: Int) = walk {
                lattice(4)
                groundState(electrons, projection = 0.5)
                trialState = freeElectrons
                warmup = 2
                sweeps = 8
            }
                .toString()
            summary(4) shouldContain "open shell, which raises the bias"
            summary(2) shouldNotContain "raises the bias"
        }

        test("three walkers have no bias of their population").config(tags = setOf(Slow)) {
            val run = walk {
                lattice(4, boundary = open)
                groundState(up = 2, down = 2, projection = 1)
                trialState = freeElectrons
                walkers = 3
                dtau = 0.025
                sweeps = 20_000
            }
            run[energy].shouldAgreeWith(exact(run, trotter = false)[energy].mean, 0.001)
        }

        test("a release removes most of the bias of a poor trial state, and constraintError tells it").config(
            tags = setOf(Slow)
        ) {
            val run = walk {
                lattice(3, 2)
                twist(0.7, 1.9)
                groundState(up = 2, down = 2, projection = 1)
                trialState = hartreeFock(U = 8)
                release = 1.2
                // A released energy has heavy tails, from walkers that cross a node.
                sweeps = 1200
            }
            val bias = run[energy] - exact(run, trotter = false)[energy]
            bias.mean shouldBeGreaterThan 5 * bias.error
            val last = run.released.rows.last()
            (last[1] as Estimate).shouldAgreeWith(
                exact(run, trotter = false)[energy].mean,
                bias.mean / 3,
                slack = bias.mean / 4,
            )
            (last[2] as Estimate).mean shouldBeLessThan 1.0
            run.constraintError(energy).mean shouldBeGreaterThan bias.mean / 3
            run.constraintError(doubleOccupancy).mean shouldBe 0.0
        }

        test("in an open shell, a release tells only the size of the bias") {
            val run = walk {
                lattice(4)
                U = 4
                groundState(up = 2, down = 2, projection = 1)
                walkers = 16
                sweeps = 64
                release = 0.3
            }
            val change = run[energy] - run.released.rows.last()[1] as Estimate
            run.constraintError(energy).mean shouldBe 0.0
            run.constraintError(energy).error shouldBeGreaterThan abs(change.mean)
        }

        test("the summary tells what another trial state changes") {
            val run = walk {
                lattice(3, 2)
                U = 4
                groundState(up = 2, down = 2, projection = 1)
                trialState = freeElectrons
                walkers = 32
                warmup = 4
                sweeps = 200
            }
            val change =
                Regex("another trial state changes.* energy by (\\S+?)\\(").find("$run")!!.groupValues[1].toDouble()
            abs(change) shouldBe (run.constraintError(energy).error plusOrMinus 0.001)
        }

        test("an open shell gets both spin orders, and is within 0.7% at U = 8").config(tags = setOf(Slow, Lengthy)) {
            val run = walk {
                lattice(4, 4)
                U = 8
                groundState(up = 7, down = 7)
                walkers = 100
                tuningSweeps = 48
            }
            "$run" shouldContain "2 determinant(s)"
            run[energy].shouldAgreeWith(-0.7418, 0.001, slack = 0.007 * 0.7418)
        }

        test("it is stored with its trial state, and extends to the same numbers") {
            fun values(session: TestSession, count: Int) = session.use {
                walk {
                    lattice(4, boundary = open)
                    groundState(up = 2, down = 1, projection = 0.5)
                    walkers = 6
                    warmup = 2
                    release = 0.2
                    sweeps = count
                }
                    .run { listOf(get(energy), get(doubleOccupancy), constraintError(energy)).map { it.mean } }
            }
            val out = tempdir().toPath()
            values(TestSession(out), 10)
            val extended = values(TestSession(out), 24)
            extended shouldBe values(TestSession(), 24)
            TestSession().use { load("$out").single()[energy].mean shouldBe extended[0] }
        }

        test("free electrons are exact, and what a walk cannot take is refused by name") {
            fun ring(more: HubbardBuilder.() -> Unit) = walk {
                lattice(6)
                groundState(up = 3, down = 3)
                sweeps = 2
                warmup = 0
                more()
            }
            ring { U = 0 }[energy] shouldBeExactly -8.0 / 6
            refused("does not support unequal times") {
                ring {
                    tauMax = 1
                    measure(green)
                }
            }
            refused("does not support added terms of four operators") { ring { add { spinZ(0) * spinZ(1) } } }
            refused("does not support zeeman") { ring { zeeman = 0.1 } }
            refused("was not released") { ring { U = 0 }.released }
            refused("release belongs to groundState") {
                walk {
                    lattice(4)
                    beta = 1
                    release = 1
                }
            }
            refused("trialState belongs to signProblem") {
                hubbard {
                    lattice(4)
                    beta = 1
                    trialState = hartreeFock
                }
            }
            refused("the projection is missing") {
                hubbard {
                    lattice(4)
                    groundState(up = 1, down = 1)
                }
            }
        }

        test("at half filling a turned trial state leaves no bias, and no spin points anywhere").config(
            tags = setOf(Slow)
        ) {
            val run = hubbard {
                lattice(4, 2)
                U = 8
                groundState(up = 4, down = 4)
                signProblem = constrainedPath
                walkers = 64
                sweeps = 100
                chains = 2
                measure(spinCorrelation(X), spinCorrelation(Z))
                observable("moment") { spinX(0) }
            }
            "$run" shouldContain "turned into the plane"
            val solved = exact(run, trotter = false)
            run[energy].shouldAgreeWith(solved[energy].mean, 0.002, slack = 0.002)
            run[spinCorrelation(Z)].at(1, 0).shouldAgreeWith(solved[spinCorrelation(Z)].at(1, 0).mean, 0.003)
            // The field acts along z, which leaves the x component several times noisier.
            run[spinCorrelation(X)].at(0, 1).shouldAgreeWith(solved[spinCorrelation(X)].at(0, 1).mean, 0.025)
            run["moment"].shouldAgreeWith(0.0, 0.01)
        }
    })
