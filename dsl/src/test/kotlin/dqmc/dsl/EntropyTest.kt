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
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.shouldBe
import kotlin.math.PI
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.ln
import kotlin.math.pow
import kotlin.math.sqrt

/** The specific heat, the thermal entropy and the Rényi entropy. */
class EntropyTest :
    FunSpec({
        val temperatures = listOf(10.0, 5.0, 3.0, 2.0, 1.4, 1.0, 0.7, 0.5, 0.35, 0.27, 0.2)

        /** −Σ p ln p and β² Var E of some levels. */
        fun thermal(levels: List<Double>, beta: Double): Pair<Double, Double> {
            val weights = levels.map { exp(-beta * (it - levels.min())) }.let { all -> all.map { it / all.sum() } }
            val mean = levels.zip(weights) { e, p -> e * p }.sum()
            return -weights.sumOf { it * ln(it) } to
                levels.zip(weights) { e, p -> p * (beta * (e - mean)).pow(2) }.sum()
        }

        /** The sixteen of H − μN in the dimer with U = 4 and μ = 1. */
        val dimerLevels =
            listOf(0.0, 8.0 - 4) +
                List(2) { listOf(-2.0, 0.0, 0.0, 2.0) }.flatten() +
                List(3) { -2.0 } +
                listOf(2.0, sqrt(8.0), -sqrt(8.0))
        fun HubbardBuilder.dimer() {
            lattice(2, boundary = open)
            U = 4
            mu = 1
        }

        test("the heat and the entropy of the dimer are those of its levels, within the error of the integration") {
            val scan = temperatures.map {
                exact {
                    dimer()
                    temperature = it
                }
            }
            scan.zip(scan.entropy().estimates) { solution, entropy ->
                val (s, heat) = thermal(dimerLevels, solution.beta)
                solution[specificHeat] shouldBeExactly heat / 2
                entropy.error shouldBeLessThan 0.005
                entropy.mean shouldBe (s / 2 plusOrMinus 2 * entropy.error)
            }
        }

        test("a simulated scan gives that entropy from T = 10 to 0.2").config(tags = setOf(Slow, Lengthy)) {
            val scan = temperatures.map {
                hubbard {
                    dimer()
                    temperature = it
                    trotter = extrapolated
                    sweeps = 28_000
                }
            }
            scan.zip(scan.entropy().estimates) { run, entropy ->
                entropy.shouldAgreeWith(thermal(dimerLevels, run.beta).first / 2, 0.02)
            }
        }

        test("the entropy at a filling, and that of classical spins, start from their own limits") {
            val atoms =
                temperatures.take(6).map {
                    exact {
                        lattice(1)
                        U = 4
                        filling = 0.5
                        temperature = it
                    }
                }
            atoms
                .entropy()
                .atTemperature(1)
                .shouldAgreeWith(atoms.last().mu.let { thermal(listOf(0.0, -it, -it, 4 - 2 * it), 1.0).first }, 0.002)
            val chains =
                temperatures.take(6).map {
                    ising {
                        lattice(2, boundary = open)
                        temperature = it
                        sweeps = 40_000
                    }
                }
            chains
                .entropy()
                .atTemperature(1)
                .shouldAgreeWith(thermal(listOf(1.0, 1.0, -1.0, -1.0), 1.0).first / 2, 0.005)
            refused("one Hamiltonian") {
                (atoms +
                        exact {
                            lattice(1)
                            beta = 7
                        })
                    .entropy()
            }
        }

        val models =
            mapOf<String, HubbardBuilder.() -> Unit>(
                "doped" to
                    {
                        lattice(4)
                        U = 4
                        mu = 1.2
                    },
                "a twist and a field" to
                    {
                        lattice(3)
                        U = 3
                        mu = 1
                        twist(0.7)
                        zeeman = 0.2
                    },
                "an imaginary field" to
                    {
                        lattice(4)
                        U = -2
                        mu = -1.5
                        channel = spin
                    },
                "spins that mix" to
                    {
                        lattice(3)
                        U = 2
                        mu = 0.7
                        add { 0.5 * spinX(0) + 0.3 * spinY(1) + 0.4 * spinDot(0, 1) }
                    },
                "three flavors" to
                    {
                        lattice(3)
                        flavors = 3
                        U = -1
                        mu = -0.5
                    },
                "global moves" to
                    {
                        lattice(2, boundary = open)
                        U = 9
                        mu = 3
                    },
            )
        models.forEach { (name, model) ->
            test("the heat, the Renyi entropy and dimers agree with exact: $name").config(tags = setOf(Slow)) {
                val region = renyiEntropy(if (name == "global moves") listOf(0) else listOf(0, 2))
                val run = hubbard {
                    model()
                    beta = 1.6
                    sweeps = 8000
                    measure(specificHeat, region, dimerStructure, bondCorrelation.inTau)
                }
                listOf<(Solution) -> Estimate>(
                        { it[specificHeat] },
                        { it[region] },
                        { it[dimerStructure].at(0) },
                        { it[bondCorrelation.inTau].at(0).atSlice(3) },
                    )
                    .forEach { value ->
                        value(run).shouldAgreeWith(value(exact(run)).mean, 0.06)
                    }
            }
        }

        test("the Trotter error of the heat is of second order at a low temperature too") {
            fun heat(step: Double?) =
                exact {
                        lattice(4)
                        U = 8
                        beta = 6
                        step?.let { dtau = it }
                    }[specificHeat]
                    .mean
            (heat(0.1) - heat(null)) / (heat(0.05) - heat(null)) shouldBe (4.0 plusOrMinus 0.3)
        }

        test("the heat at a filling is that at its mu").config(tags = setOf(Slow)) {
            val run = hubbard {
                lattice(4)
                U = 4
                filling = 0.7
                beta = 1
                sweeps = 40_000
                tuningSweeps = 100
                measure(specificHeat)
            }
            run[specificHeat].shouldAgreeWith(exact(run)[specificHeat].mean, 0.01)
        }

        test("one site of the dimer's ground state has the purity of its four occupations").config(tags = setOf(Slow)) {
            val d = (1 - 4 / sqrt(32.0)) / 4
            val entropy = -ln(2 * d * d + 2 * (0.5 - d).pow(2))
            fun HubbardBuilder.singlet() {
                lattice(2, boundary = open)
                U = 4
                groundState(2, 2)
            }
            exact { singlet() }[mutualInformation(listOf(0), listOf(1))] shouldBeExactly 2 * entropy
            hubbard {
                    singlet()
                    dtau = 0.05
                    sweeps = 8000
                    measure(renyiEntropy(0))
                }[renyiEntropy(0)]
                .shouldAgreeWith(entropy, 0.02)
        }

        test("a ground state with two determinants, and a complex one, agree with exact").config(
            tags = setOf(Slow, Lengthy)
        ) {
            listOf<HubbardBuilder.() -> Unit>(
                    {
                        lattice(5, boundary = open)
                        groundState(3, 8)
                    },
                    {
                        lattice(4)
                        twist(2)
                        groundState(4, 5)
                    },
                )
                .forEach { model ->
                    val information = mutualInformation(listOf(0), listOf(2, 3))
                    val run = hubbard {
                        model()
                        U = 2
                        measure(information)
                    }
                    run[information].shouldAgreeWith(exact(run)[information].mean, 0.03)
                }
        }

        test("half of the free 8x8 lattice has the entropy of its eight chains") {
            // Along x the momentum is kept, so the region is four sites of a ring of eight at each level.
            val chains =
                List(8) {
                    exact {
                            lattice(8)
                            mu = 2 * cos(PI * it / 4)
                            beta = 4
                        }[renyiEntropy(0..3)]
                        .mean
                }
            hubbard {
                lattice(8, 8)
                mu = 0
                beta = 4
                sweeps = 4
                warmup = 0
                measure(renyiEntropy(0..31))
            }[renyiEntropy(0..31)] shouldBeExactly chains.sum()
            // Fock space, which knows no determinant.
            exact {
                lattice(4)
                U = 1e-9
                mu = 0.3
                beta = 2
            }[renyiEntropy(0, 2)] shouldBeExactly
                exact {
                        lattice(4)
                        mu = 0.3
                        beta = 2
                    }[renyiEntropy(0, 2)]
                    .mean
        }

        test("the steps are stored runs, which a longer run extends as if it had never stopped, and load joins") {
            listOf<HubbardBuilder.() -> Unit>({ beta = 1 }, { groundState(4, 1) }).forEach { ensemble ->
                val out = tempdir().toPath()
                fun entropy(length: Int) =
                    hubbard {
                            lattice(4)
                            U = 4
                            ensemble()
                            warmup = 10
                            sweeps = length
                            measure(renyiEntropy(0, 1, steps = 3))
                        }[renyiEntropy(0, 1)]
                        .mean
                val whole = entropy(80)
                TestSession(out).use { entropy(40) }
                TestSession(out).use {
                    entropy(80) shouldBe whole
                    it.simulated shouldBe 4 * 40
                }
                TestSession().use { load("$out").single()["renyiEntropy(0, 1, steps = 3)"].mean shouldBe whole }
            }
        }

        test("a region that makes no sense is refused by its cause") {
            refused("twice") { renyiEntropy(1, 1) }
            refused("at least one site") { renyiEntropy() }
            refused("share no site") { mutualInformation(0..2, 2..3) }
            refused("cannot hold 4") {
                hubbard {
                    lattice(4)
                    beta = 1
                    measure(renyiEntropy(4))
                }
            }
            refused("fixed mu") {
                hubbard {
                    lattice(4)
                    beta = 1
                    filling = 0.5
                    measure(renyiEntropy(0))
                }
            }
            refused("phonons") {
                holstein {
                    lattice(2)
                    g = 1
                    omega = 1
                    beta = 1
                    measure(renyiEntropy(0))
                }
            }
            refused("was not measured") {
                hubbard {
                    lattice(2)
                    beta = 1
                }[renyiEntropy(0)]
            }
        }
    })
