package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.refused
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.math.PI
import kotlin.math.exp

class FlavorsTest :
    FunSpec({
        test("the charge of half-filled spinless fermions does not count as frozen").config(tags = setOf(Slow)) {
            val run = hubbard {
                lattice(4)
                flavors = 1
                V = 1.4
                beta = 1
                measure(compressibility)
            }
            run[compressibility].shouldAgreeWith(exact(run)[compressibility].mean, 0.02)
        }

        // The values are from a diagonalization that shares nothing with this project.
        test("one, three and four flavors have their reference values").config(tags = setOf(Slow)) {
            mapOf<HubbardBuilder.() -> Unit, List<Double>>(
                    Pair(
                        {
                            lattice(6)
                            flavors = 1
                            V = 2
                        },
                        listOf(0.5, -0.84492927137, 0.0),
                    ),
                    Pair(
                        {
                            lattice(3)
                            flavors = 3
                            mu = 0.5
                            U = 3
                        },
                        listOf(0.912944115394, -0.924772625065, 0.14193052908),
                    ),
                    Pair(
                        {
                            lattice(2, boundary = open)
                            flavors = 4
                            U = 3
                        },
                        listOf(2.0, 2.493720127396, 1.154442133485),
                    ),
                )
                .forEach { (model, references) ->
                    val run = hubbard {
                        model()
                        beta = 1.6
                        sweeps = 6000
                    }
                    listOf(density, energy, doubleOccupancy).zip(references) { observable, reference ->
                        exact(run, trotter = false)[observable] shouldBeExactly reference
                        run[observable].shouldAgreeWith(exact(run)[observable].mean, 0.02, slack = 1e-5)
                    }
                    run.isSignFree shouldBe (run.parameter("flavors") != 3.0)
                }
        }

        test("an atom has the levels U n (n - 1)/2, and its spin is the Casimir of SU(N)") {
            val species = 5
            val atom = exact {
                lattice(1)
                flavors = species
                U = 2
                mu = 3
                beta = 0.7
            }
            val weights = listOf(1, 5, 10, 10, 5, 1).mapIndexed { n, ways -> ways * exp(-0.7 * (n * (n - 1) - 3 * n)) }
            fun mean(value: (Int) -> Double) = weights.indices.sumOf { weights[it] * value(it) } / weights.sum()
            val casimir = mean { it * (species - it) * (species + 1) / (2.0 * species) }
            atom[doubleOccupancy] shouldBeExactly mean { it * (it - 1) / 2.0 }
            atom[spinStructure].at(0) shouldBeExactly casimir
            atom[observable("casimir") { spinDot(0, 0) }] shouldBeExactly casimir
            atom[observable("charge") { n(0) }] shouldBeExactly mean { it.toDouble() }
        }

        test("free flavors are copies of one another") {
            val (one, six) =
                listOf(1, 6).map {
                    exact {
                        lattice(6, 4)
                        flavors = it
                        mu = -1
                        beta = 2
                    }
                }
            listOf(density, energy, superfluidWeight).forEach { six[it] shouldBeExactly 6 * one[it].mean }
            six[green].at(PI, 0).atTau(1) shouldBeExactly one[green].at(PI, 0).atTau(1).mean
        }

        test("flavors work at a filling, in the ground state, with added terms and at unequal times").config(
            tags = setOf(Slow, Lengthy)
        ) {
            val third = observable("third") { sum(bonds) { n(it.from) * n(it.to, 0) } }
            listOf(
                    hubbard {
                        lattice(3)
                        flavors = 3
                        U = 2
                        V = 0.3
                        filling = 1
                        beta = 2
                        measure(third, chargeSusceptibility)
                        sweeps = 40_000
                    },
                    hubbard {
                        lattice(4)
                        flavors = 4
                        U = -1
                        filling = 1.5
                        beta = 2
                        measure(third)
                        sweeps = 16_000
                    },
                    hubbard {
                        lattice(8, boundary = open)
                        flavors = 1
                        V = 1
                        filling = 0.4
                        beta = 2
                        measure(third, chargeSusceptibility)
                        sweeps = 16_000
                    },
                    hubbard {
                        lattice(10)
                        flavors = 1
                        V = 1.5
                        groundState(5, 6)
                        measure(third)
                        sweeps = 16_000
                    },
                    hubbard {
                        lattice(2, boundary = open)
                        flavors = 6
                        U = 2
                        groundState(6, 6)
                        add { 0.5 * spinDot(0, 1) }
                        measure(third)
                        sweeps = 40_000
                    },
                )
                .forEach { run ->
                    val solution = exact(run)
                    listOf(energy, third).forEach { run[it].shouldAgreeWith(solution[it].mean, 0.03, slack = 1e-4) }
                    if (chargeSusceptibility in run.observables) {
                        val q = 2 * PI / run.sites
                        run[chargeSusceptibility].at(q).shouldAgreeWith(solution[chargeSusceptibility].at(q).mean, 0.01)
                    }
                }
        }

        test("what needs two spins is refused by name") {
            mapOf<String, HubbardBuilder.() -> Unit>(
                    "U needs two spins, but flavors = 1" to
                        {
                            flavors = 1
                            U = 2
                        },
                    "spinStructure needs two spins" to
                        {
                            flavors = 1
                            measure(spinStructure)
                        },
                    "pairing(sWave) needs two spins" to
                        {
                            flavors = 1
                            measure(pairing(sWave))
                        },
                    "a flavor that flavors = 1 does not have" to
                        {
                            flavors = 1
                            observable("x") { n(0, down) }
                        },
                    "localMoment needs two spins, but flavors = 3" to
                        {
                            flavors = 3
                            measure(localMoment)
                        },
                    "zeeman needs two spins" to
                        {
                            flavors = 3
                            zeeman = 1
                        },
                    "channel = spin needs two spins" to
                        {
                            flavors = 4
                            channel = spin
                        },
                    "breaks the SU(3) symmetry" to
                        {
                            add { spinZ(0) }
                            flavors = 3
                        },
                    "filling must be between 0 and 1" to
                        {
                            flavors = 1
                            filling = 1
                        },
                    "constrainedPath does not support flavors" to
                        {
                            flavors = 4
                            U = 1
                            signProblem = constrainedPath
                        },
                )
                .forEach { (cause, settings) ->
                    refused(cause) {
                        hubbard {
                            lattice(4)
                            beta = 1
                            settings()
                        }
                    }
                }
            refused("a multiple of flavors = 3") {
                hubbard {
                    lattice(4)
                    flavors = 3
                    groundState(4, 1)
                }
            }
            refused("kondo needs two spins") {
                kondo {
                    lattice(4)
                    flavors = 4
                    J = 1
                    beta = 1
                }
            }
        }
    })
