package dqmc.dsl

import dqmc.Slow
import dqmc.TestSession
import dqmc.analysis.Estimate
import dqmc.refused
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import dqmc.spec.StepCorrection
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeGreaterThan
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.sqrt
import kotlin.math.tanh

private fun ring(vararg lengths: Int = intArrayOf(4), settings: HubbardBuilder.() -> Unit) = hubbard {
    lattice(*lengths)
    U = 8
    beta = 2
    warmup = 20
    sweeps = 64
    chains = 2
    settings()
}

/** The corrected step, and what a run says of the errors beyond its error bars. */
class AccuracyTest :
    FunSpec({
        test("counterterms start at the square of the step, and a larger U restores the exchange of a slice") {
            val small = StepCorrection(1.0, 0.0, 2.0, 0.0, 1.0).at(0.001, 8.0)
            val c = 0.008 * 0.008 / 24
            (small.hopping() - 1) / c shouldBe (1.0 plusOrMinus 1e-4)
            small.mu() / c shouldBe (2.0 plusOrMinus 1e-4)
            small.offset() shouldBe (1 / sqrt(12.0) plusOrMinus 1e-12)
            // A slice has J = 2Δτt² coth(ΔτU/2).
            val raised = 8 * StepCorrection(0.0, 2.0, 0.0, 0.0, 0.0).at(0.1, 8.0).interaction()
            2 * 0.1 / tanh(0.1 * raised / 2) shouldBe (4.0 / 8 plusOrMinus 1e-12)
        }

        test("a corrected dimer has the double occupancy of the closed form, where the plain step misses it") {
            fun pairs(kind: Trotter) =
                exact {
                        lattice(2, boundary = open)
                        U = 8
                        groundState(2, 4)
                        dtau = 0.1
                        trotter = kind
                    }[doubleOccupancy]
                    .mean
            val closed = (1 - 8 / sqrt(64.0 + 16)) / 4
            pairs(corrected) / closed shouldBe (1.0 plusOrMinus 0.02)
            pairs(atStep) / closed shouldBeGreaterThan 1.09
        }

        test("the corrected step is within 2% on clusters, and keeps unequal times within the error of their integral")
            .config(tags = setOf(Slow)) {
                val equal =
                    listOf<(Solution) -> Estimate>(
                        { it[density] },
                        { it[doubleOccupancy] },
                        { it[kineticEnergy] },
                        { it[spinStructure].at(PI) },
                        { it[pairing(sWave)] },
                    )
                val unequal =
                    listOf<(Solution) -> Estimate>(
                        { it[green].at(PI / 2).atTau(0.5) },
                        { it[spinSusceptibility].at(PI) },
                        { it[chargeSusceptibility].at(PI) },
                    )
                for ((u, shift) in listOf(8.0 to 0.0, 8.0 to -2.5, 4.0 to -1.0, -6.0 to -0.5)) {
                    fun solved(kind: Trotter, vararg measured: Observable<*>) = exact {
                        lattice(4)
                        U = u
                        muFromHalfFilling = shift
                        beta = 3
                        dtau = 0.1
                        trotter = kind
                        measure(*measured)
                    }
                    val limit = solved(extrapolated)
                    fun worst(of: Solution, values: List<(Solution) -> Estimate>) = values.maxOf {
                        abs(it(of).mean / it(limit).mean - 1)
                    }
                    withClue("U = $u at $shift") {
                        worst(solved(corrected), equal) shouldBeLessThan 0.02
                        // Both keep the error of the trapezoid rule, which the plain step happens to cancel when
                        // strongly doped.
                        val trapezoid = (0.1 * (abs(u) + 2)).let { it * it / 12 }
                        worst(solved(corrected, green), unequal) shouldBeLessThan
                            maxOf(trapezoid, worst(solved(atStep), unequal))
                    }
                }
            }

        test("a run that measures a function of tau keeps the gap of an insulator") {
            fun decay(kind: Trotter) =
                exact {
                        lattice(4, boundary = open)
                        U = 8
                        beta = 4
                        dtau = 0.1
                        trotter = kind
                        measure(green)
                    }[green.bySite]
                    .at(1)
                    .atTau(1)
                    .mean
            decay(corrected) / decay(extrapolated) shouldBe (1.0 plusOrMinus 0.02)
        }

        test("isolated atoms stay exact") {
            exact {
                lattice(2)
                t = 0
                U = 8
                beta = 2
                trotter = corrected
            }[doubleOccupancy] shouldBeExactly 1 / (2 + 2 * kotlin.math.exp(8.0))
        }

        test("it is the default only without dtau and trotter, and for a model that it corrects") {
            ring {}.trotter shouldBe corrected
            ring { dtau = 0.1 }.trotter shouldBe atStep
            ring { trotter = atStep }.trotter shouldBe atStep
            ring { V = 1 }.trotter shouldBe atStep
            ring {
                V = 1
                trotter = corrected
            }
                .trotter shouldBe corrected
            refused("does not support trotter = corrected") {
                ring {
                    flavors = 4
                    trotter = corrected
                }
            }
            refused("use extrapolated") {
                ring {
                    U = 0
                    V = 1
                    trotter = corrected
                }
            }
        }

        test("counterterms keep a sign-free run so, and show in neither mu nor the energy") {
            listOf(
                    ring {},
                    ring {
                        U = -6
                        mu = -3.7
                    },
                    ring {
                        twist(0.4)
                    },
                )
                .forEach {
                    it.isSignFree shouldBe true
                    it[averageSign] shouldBeExactly 1.0
                }
            val doped = ring { mu = 1.5 }
            doped.mu shouldBe 1.5
            doped[energy] - doped[kineticEnergy] - doped[doubleOccupancy] * 8 shouldBeExactly 0.0
        }

        test("a corrected run agrees with the exact solution of its own scheme").config(tags = setOf(Slow)) {
            val run = ring {
                U = 6
                mu = 2
                zeeman = 0.2
                twist(0.7)
                dtau = 0.2
                trotter = corrected
                sweeps = 40_000
                measure(green)
            }
            listOf<(Solution) -> Estimate>(
                    { it[density] },
                    { it[doubleOccupancy] },
                    { it[kineticEnergy] },
                    { it[green.byDisplacement].at(0).atTau(0.4) },
                )
                .forEach { it(run).shouldAgreeWith(it(exact(run)).mean, 0.005) }
        }

        test("a run states the error of its step, in its summary too") {
            val run = ring {
                dtau = 0.1
                sweeps = 8000
            }
            val truth = exact(run)[doubleOccupancy].mean - exact(run, trotter = false)[doubleOccupancy].mean
            run.stepError(doubleOccupancy).shouldAgreeWith(truth, truth / 4)
            (run.stepError { it[doubleOccupancy] * 8 }).mean shouldBe
                (run.stepError(potentialEnergy).mean plusOrMinus 1e-12)
            "$run" shouldContain Regex("the step shifts doubleOccupancy by \\+.*; set trotter = corrected")
            refused("has no projection") { run.projectionError(energy) }
        }

        test("reading a value tells where the corrected step leaves more than it should") {
            fun printed(step: Double) =
                TestSession().use {
                    val run = ring {
                        dtau = step
                        trotter = corrected
                        sweeps = 8000
                    }
                    val miss = exact(run)[doubleOccupancy].mean / exact(run, trotter = false)[doubleOccupancy].mean - 1
                    (abs(miss) > 0.03) shouldBe (step > 0.1)
                    run[energy]
                    it.printed
                }
            printed(0.25) shouldContain Regex("the corrected step leaves more than 3% in .*doubleOccupancy")
            printed(0.1) shouldNotContain "corrected step"
        }

        test("a scan in which the default step changes its kind warns once") {
            fun warnings(term: HubbardBuilder.(Double) -> Unit) =
                TestSession().use { session ->
                    val runs = listOf(0.0, 0.5).map { x -> ring { term(x) } }
                    runs.plot(doubleOccupancy)
                    runs.table(doubleOccupancy)
                    session.printed.lines().count { "#mixed-time-steps" in it }
                }
            warnings { V = it } shouldBe 1
            warnings { x -> siteEnergy { parameter("step", x) * it.x } } shouldBe 1
            warnings {
                V = it
                trotter = atStep
            } shouldBe 0
            warnings { U = 8 * it } shouldBe 0
            warnings {
                U = 8 * it
                siteEnergy { site -> site.x }
            } shouldBe 0
        }

        test("a run states the error of a short projection, even that of a slow mode").config(tags = setOf(Slow)) {
            val run = hubbard {
                lattice(3, 2, boundary = open)
                U = 4
                groundState(6, 0.6)
                sweeps = 40_000
            }
            val truth = run[doubleOccupancy].mean - exact(run)[doubleOccupancy].mean
            truth shouldBeGreaterThan 10 * run[doubleOccupancy].error
            run.projectionError(doubleOccupancy).shouldAgreeWith(truth, truth / 4)
            "$run" shouldContain "set projection = 1.2"
        }

        test("a stored run goes on with its companions as if it had never stopped") {
            fun stated(session: TestSession, count: Int) = session.use {
                hubbard {
                    lattice(6)
                    U = 4
                    groundState(6, 1)
                    warmup = 20
                    chains = 1
                    sweeps = count
                }
                    .run { listOf(stepError(energy), projectionError(energy)).map { it.mean } }
            }
            val out = tempdir().toPath()
            stated(TestSession(out), 37)
            stated(TestSession(out), 100) shouldBe stated(TestSession(), 100)
        }

        test("runUntil says when it aims far below the error of the step") {
            TestSession().use { session ->
                ring {
                    dtau = 0.125
                    sweeps = 2000
                    runUntil(doubleOccupancy, 1e-5, maxSweeps = 2100)
                }[doubleOccupancy]
                session.printed shouldContain "far below that of the time step; to cure that, set trotter = corrected"
            }
        }

        test("free electrons in a band have the energy and the slope of the closed forms") {
            val chain = ring(6) { U = 0 }.spec.bands(List(4096) { listOf((it + 0.5) / 4096) })
            FreeBand(chain, 0.5, 100.0).run {
                energy shouldBe (-2 / PI plusOrMinus 1e-4)
                100 * slope shouldBe (1 / (2 * PI) plusOrMinus 1e-4)
            }
        }

        test("a shell effect and a long correlation are named, and a warm, weak run is quiet").config(
            tags = setOf(Slow)
        ) {
            val free =
                ring(4, 4) {
                    U = 0
                    beta = 6
                }
            "$free" shouldContain "a shell effect"
            val ordered =
                ring(4, 4) {
                    beta = 6
                    sweeps = 200
                    measure(spinStructure)
                }
            "$ordered" shouldContain "nears or passes L/2"
            val quiet =
                ring(12) {
                    U = 1
                    beta = 1
                    measure(spinStructure)
                }
            beyondErrorBars(quiet).shouldBeEmpty()
            "$quiet" shouldNotContain "beyond"
        }
    })
