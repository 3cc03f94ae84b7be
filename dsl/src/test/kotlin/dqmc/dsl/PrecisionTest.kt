package dqmc.dsl

import dqmc.Slow
import dqmc.TestSession
import dqmc.analysis.Estimate
import dqmc.refused
import dqmc.shouldAgreeWith
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeGreaterThan
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.math.PI
import kotlin.math.abs

/** What makes an error bar small, and the step of time vanish. */
class PrecisionTest :
    FunSpec({
        test("equivalent momenta are one estimate, unless a term tells them apart") {
            fun gap(term: HubbardBuilder.() -> Unit): Double {
                val table =
                    hubbard {
                        lattice(4, 4)
                        U = 2
                        beta = 1
                        mu = 0
                        sweeps = 64
                        warmup = 4
                        measure(chargeStructure)
                        term()
                    }[chargeStructure]
                return (table.at(PI, PI / 2) - table.at(PI / 2, PI)).error
            }
            gap {} shouldBeLessThan 1e-12
            gap { twist(1, 1) } shouldBeLessThan 1e-12
            gap { twist(1, 0) } shouldBeGreaterThan 1e-5
            gap { siteDisorder = 0.5 } shouldBeGreaterThan 1e-5
            gap { add { 0.5 * spinZ(0) + 0.3 * spinZ(1) } } shouldBeGreaterThan 1e-5
        }

        test("at a high temperature the dot product of spins is less noisy than the sum of its components") {
            val run = hubbard {
                lattice(6)
                U = 4
                beta = 1
                measure(spinStructure, spinStructure(Z), spinStructure(X))
            }
            val sum = run[spinStructure(Z)].at(PI) + run[spinStructure(X)].at(PI) * 2
            run[spinStructure].at(PI).shouldAgreeWith(exact(run)[spinStructure].at(PI).mean, sum.error / 2)
        }

        test("a polarized ground state has S(S + 1), however stiff its moments").config(tags = setOf(Slow)) {
            hubbard {
                    lattice(4)
                    U = 8
                    groundState(3, 1, 2)
                    sweeps = 8000
                    measure(spinStructure)
                }[spinStructure]
                .at(0)
                .shouldAgreeWith(2.0 / 4, 0.03)
        }

        test("the window of a ground state keeps the whole projection") {
            val run = hubbard {
                lattice(6)
                U = 4
                groundState(6, 4)
                sweeps = 2000
            }
            run.spec.fermionSimulation().run { (time().slices() - algorithm().window()) * time().dtau() } shouldBe
                (8.0 plusOrMinus 1e-12)
            run[energy].shouldAgreeWith(exact(run)[energy].mean, 0.003)
        }

        test("the susceptibility of stiff moments takes the imaginary field") {
            val run = hubbard {
                lattice(4)
                U = 8
                beta = 4
                measure(spinSusceptibility)
            }
            "$run" shouldContain "channel = charge"
            run[spinSusceptibility].at(PI).shouldAgreeWith(exact(run)[spinSusceptibility].at(PI).mean, 0.08)
            run.warnings.shouldBeEmpty()
        }

        test("an extrapolated run has every value at dtau = 0, and is stored as one").config(tags = setOf(Slow)) {
            val out = tempdir().toPath()
            val settings: HubbardBuilder.() -> Unit = {
                lattice(4)
                U = 4
                beta = 2
                dtau = 0.25
                mu = 1
                sweeps = 42_000
                trotter = extrapolated
                measure(green, chargeStructure, spinSusceptibility)
            }
            val values =
                listOf<(Solution) -> Estimate>(
                    { it[doubleOccupancy] },
                    { it[kineticEnergy] },
                    { it[green].at(PI / 2).atTau(0.5) },
                    { it[chargeStructure].at(PI) },
                    { it[spinSusceptibility].at(PI) },
                )
            val run = TestSession(out).use { hubbard(settings).also { run -> run.warnings.shouldBeEmpty() } }
            val limit = exact(run)
            values.forEach { run.let(it).shouldAgreeWith(it(limit).mean, 0.02 * abs(it(limit).mean)) }
            withClue("the longest step alone would miss") {
                abs(exact(run.steps.first())[doubleOccupancy].mean - limit[doubleOccupancy].mean) shouldBeGreaterThan
                    8 * run[doubleOccupancy].error
            }
            run.dtau shouldBe 0.0
            TestSession(out).use { again ->
                hubbard(settings)[energy].mean shouldBe run[energy].mean
                load("$out").single()[energy].mean shouldBe run[energy].mean
                again.simulated shouldBe 0
            }
            refused("7 or more sweeps") {
                hubbard {
                    lattice(2)
                    U = 1
                    beta = 1
                    sweeps = 3
                    trotter = extrapolated
                }
            }
        }

        test("an extrapolation from too long a step warns") {
            hubbard {
                lattice(2, boundary = open)
                U = 8
                beta = 2
                dtau = 1
                sweeps = 100_000
                trotter = extrapolated
            }
                .warnings
                .joinToString() shouldContain "does not fall like dtau^2"
        }

        test("an extrapolation holds at a filling and in the ground state").config(tags = setOf(Slow)) {
            listOf<HubbardBuilder.() -> Unit>(
                    {
                        beta = 2
                        filling = 0.8
                    },
                    { groundState(6, 4) },
                )
                .forEach { state ->
                    val run = hubbard {
                        lattice(6)
                        U = 4
                        dtau = 0.2
                        sweeps = 42_000
                        trotter = extrapolated
                        state()
                    }
                    run[energy].shouldAgreeWith(exact(run)[energy].mean, 0.002)
                    run[doubleOccupancy].shouldAgreeWith(exact(run)[doubleOccupancy].mean, 0.0004)
                }
        }
    })
