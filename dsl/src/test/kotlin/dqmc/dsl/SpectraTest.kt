package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.TestSession
import dqmc.analysis.spectrum.Spectrum
import dqmc.refused
import dqmc.shouldBeExactly
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.ln
import kotlin.math.pow
import kotlin.math.sqrt

/** Spectra, against the Lehmann sums of the dimer and of free particles. */
class SpectraTest :
    FunSpec({
        fun HubbardBuilder.dimer() {
            lattice(2, boundary = open)
            U = 4
            dtau = 0.05
        }
        // With c = √(U² + 16t²), the singlet lies (c − U)/2 below the triplet, and (c + U)/2 below the odd ionic state.
        val c = sqrt(32.0)
        fun Spectrum.shouldHavePole(place: Double, strength: Double, reach: Double = 1.0) =
            withClue(this) {
                weight(place - reach, place + reach) shouldBe (strength plusOrMinus 0.08 * strength)
                moment { if (abs(it - place) < reach) it else 0.0 } / weight(place - reach, place + reach) shouldBe
                    (place plusOrMinus 0.12)
                warnings.shouldBeEmpty()
            }

        fun checkDimer(solution: Solution, quick: Boolean = false, ofSpins: Solution = solution) =
            listOfNotNull(maximumEntropy, stochastic.takeUnless { quick }).forEach { method ->
                solution[green].at(0).spectrum(method = method).shouldHavePole(1 - c / 2, (1 + 4 / c) / 2)
                ofSpins[spinStructure.inTau]
                    .at(PI)
                    .spectrum(method = method)
                    .shouldHavePole((c - 4) / 2, 3 * (1 + 4 / c) / 4, reach = 0.7)
                solution[chargeStructure.inTau]
                    .at(PI)
                    .spectrum(method = method)
                    .shouldHavePole((c + 4) / 2, 1 - 4 / c, reach = 2.5)
                solution.opticalConductivity(method = method).shouldHavePole((c + 4) / 2, PI * 2 / c, reach = 2.5)
            }

        test("exact correlations of the dimer give its poles, when cold and in the ground state").config(
            tags = setOf(Slow)
        ) {
            checkDimer(
                exact {
                    dimer()
                    beta = 10
                },
                quick = true,
            )
            checkDimer(
                exact {
                    dimer()
                    groundState(2, 4)
                    tauMax = 3
                },
                quick = true,
            )
        }

        test("so do simulated ones").config(tags = setOf(Slow, Lengthy)) {
            val wanted = listOf(green, chargeStructure.inTau, currentCorrelation.inTau)
            // Spins take the imaginary field, under which charges are noisy.
            listOf<HubbardBuilder.() -> Unit>(
                    { beta = 8 },
                    {
                        groundState(2, 4)
                        tauMax = 3
                    },
                )
                .forEach { ensemble ->
                    val (charges, spins) =
                        listOf(wanted, listOf(spinStructure.inTau)).map {
                            hubbard {
                                dimer()
                                ensemble()
                                sweeps = 40_000
                                measure(it)
                            }
                        }
                    checkDimer(charges, ofSpins = spins)
                }
        }

        test(
            "a warm spectrum keeps the detailed balance and its sum rules, and has an error that falls with the sweeps"
        ) {
            val (short, long) =
                listOf(500, 8000).map {
                    hubbard {
                            lattice(4)
                            U = 2
                            beta = 1
                            sweeps = it
                            measure(spinStructure.inTau)
                        }[spinStructure.inTau]
                        .at(PI)
                        .spectrum()
                }
            long.values[140] / long.values[160] shouldBe (exp(long.omega[140]) plusOrMinus 1e-9)
            long.sumRules.map { it.name to it.holds() } shouldBe listOf("weight" to true, "first moment" to true)
            val errors = listOf(short, long).map { spectrum -> spectrum.estimate { it.moment { 1.0 } }.error }
            errors[0] / errors[1] shouldBe (4.0 plusOrMinus 2.0)
            errors[1] / long.sumRules.first().expected.error shouldBe (1.0 plusOrMinus 0.5)
        }

        test("free pairs, phonons and the user's operators have their poles, on one side where they must").config(
            tags = setOf(Slow)
        ) {
            val free = exact {
                lattice(1)
                mu = 1.5
                beta = 4
            }
            val filled = 1 / (1 + exp(-6.0))
            free[pairing(sWave).inTau].spectrum(omegaMax = 6).shouldHavePole(3.0, 2 * filled * filled)
            val (raising, lowering) =
                listOf(up to down, down to up).map { (a, b) -> observable("$a") { cDag(0, a) * c(0, b) } }
            exact {
                    lattice(1)
                    zeeman = 0.5
                    mu = 0
                    beta = 8
                }[correlation(raising, lowering)]
                .spectrum()
                .shouldHavePole(1.0, (1 + exp(-4.0)).pow(-2), reach = 0.5)
            holstein {
                    lattice(2)
                    g = 1e-3
                    omega = 1
                    beta = 4
                    sweeps = 20_000
                    measure(phononStructure.inTau)
                }[phononStructure.inTau]
                .at(PI)
                .spectrum()
                .shouldHavePole(1.0, 1 / (1 - exp(-4.0)), reach = 0.8)
        }

        test("a doped ground state joins a particle that grows with a hole that decays") {
            val levels = exact {
                lattice(6)
                groundState(2, 4)
                tauMax = 3
            }
                .densityOfStates()
            levels.shouldHavePole(-2.0, 1.0 / 6, reach = 0.4)
            levels.shouldHavePole(-1.0, 1.0 / 3, reach = 0.5)
        }

        test("the default model shapes what the data leave open, and a short grid breaks a sum rule") {
            val tau = steps(0, 1, 5)
            val vague = tau.map { estimate(0.5, 0.2) }
            listOf(maximumEntropy, stochastic).forEach { method ->
                maxEnt(tau, vague, 1, 4, method = method) { exp(-2 * it * it) }.moment { it * it } shouldBe
                    (0.25 plusOrMinus 0.05)
            }
            TestSession().use {
                exact {
                        dimer()
                        beta = 4
                    }[chargeStructure.inTau]
                    .at(PI)
                    .spectrum(omegaMax = 2)
                it.printed shouldContain "a sum rule fails"
            }
        }

        test("a spectrum comes back from its CSV file") {
            val spectrum = maxEnt(steps(0, 1, 5), List(5) { estimate(0.5, 0.2) }, 1, 4)
            val file = tempdir().resolve("A.csv").path
            spectrum.toGrid().save(file)
            val table = readTable(file)
            listOf(spectrum.omega, spectrum.values, spectrum.errors).forEachIndexed { k, column ->
                table[k + 1].zip(column) { read, value -> read shouldBe (value plusOrMinus 1e-9) }
            }
            table.size shouldBe spectrum.omega.size
        }

        test("bosonic data warn in maxEnt, and have a function of their own").config(tags = setOf(Slow)) {
            val spins =
                exact {
                        dimer()
                        beta = 4
                    }[spinStructure.inTau]
                    .at(PI)
            maxEnt(spins.grid, spins.estimates, 4, 8).warnings.joinToString() shouldContain
                "these data are bosonic, but"
            maxEnt(spins.grid, spins.estimates.toList(), 4, 8).warnings.first() shouldContain "bosonicMaxEnt"
            bosonicMaxEnt(spins.grid, spins.estimates, 4, 8).moment { 1.0 } shouldBe
                (spins.atSlice(0).mean plusOrMinus 1e-3)
        }

        test("a path follows the free bands through the named points") {
            val square =
                exact {
                        lattice(4, 4)
                        mu = 0
                        beta = 4
                    }[green]
                    .along("G", "X", "M", "G")
                    .spectrum()
            square.spectra.zip(listOf(-4, -2, 0, 2, 4, 0, -4)) { spectrum, level ->
                spectrum.peaks.single() shouldBe (level.toDouble() plusOrMinus 0.1)
            }
            square.momenta.size shouldBe 7
            square.plot().svg() shouldContain "<svg"
            val triangles =
                exact {
                        lattice(triangular, 6, 6)
                        mu = 0
                        beta = 1
                    }[momentumDistribution]
                    .along()
            triangles.momenta.zip(triangles.values) { (x, y), n ->
                ln(1 / n.mean - 1) shouldBe (-2 * cos(x) - 4 * cos(x / 2) * cos(sqrt(3.0) * y / 2) plusOrMinus 1e-9)
            }
            triangles.values.minOf { it.mean } shouldBe (1 / (1 + exp(3.0)) plusOrMinus 1e-9)
            refused("no point") {
                exact {
                        lattice(4)
                        beta = 1
                    }[spinStructure]
                    .along("G", "M")
            }
            refused("passes 0") {
                exact {
                        lattice(4, 4)
                        twist(0.3, 0.7)
                        beta = 1
                    }[green]
                    .along()
            }
        }

        test("the estimate of the dc conductivity is that of the Drude peak of free electrons, and is marked") {
            val ring = hubbard {
                lattice(4)
                mu = 0
                beta = 1.5
                measure(dcConductivityEstimate)
            }
            // Two levels at the Fermi energy, with the velocity 2 and f(1 − f) = ¼, for each spin.
            ring[dcConductivityEstimate] shouldBeExactly 2.25 / PI
            "$ring" shouldContain "ESTIMATE"
        }

        test("the default range holds the levels of an added field").config(tags = setOf(Slow)) {
            val peaks =
                exact {
                        lattice(4)
                        U = 1
                        beta = 2
                        dtau = 0.02
                        mu = 0
                        add { sum(sites) { 14 * spinZ(it) } }
                    }[green]
                    .at(0)
                    .spectrum()
                    .peaks
            peaks.map { Math.round(it) } shouldBe listOf(-9L, 6L)
        }
    })
