package dqmc.dsl

import dqmc.Slow
import dqmc.analysis.Estimate
import dqmc.analysis.scaling.Crossings
import dqmc.analysis.scaling.SizePoint
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlin.math.PI
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.sqrt

class LatticesTest :
    FunSpec({
        fun hexagonal(a: Double, b: Double) = cos(a) + cos(b) + cos(a - b)
        fun both(energy: Double) = listOf(energy, -energy)

        // The bands at t = 1, in terms of the phases k · a1 and k · a2.
        mapOf<Cell, (Double, Double) -> List<Double>>(
                triangular to { a, b -> listOf(-2 * hexagonal(a, b)) },
                honeycomb to { a, b -> both(sqrt((3 + 2 * hexagonal(a, b)).coerceAtLeast(0.0))) },
                kagome to { a, b -> both(sqrt((3 + 2 * hexagonal(a, b)).coerceAtLeast(0.0))).map { it - 1 } + 2.0 },
                lieb to { a, b -> both(sqrt(4 + 2 * cos(a) + 2 * cos(b))) + 0.0 },
                bilayer to { a, b -> both(1.0).map { it - 2 * cos(a) - 2 * cos(b) } },
                ladder to { a, _ -> both(1.0).map { it - 2 * cos(a) } },
            )
            .forEach { (cell, bands) ->
                test("$cell has its analytic bands at every momentum") {
                    val lengths = if (cell == ladder) intArrayOf(5) else intArrayOf(3, 4)
                    val run = hubbard {
                        lattice(cell, *lengths)
                        mu = 0.3
                        beta = 2
                        sweeps = 8
                        measure(green)
                    }
                    val vectors = run.spec.lattice.built.unitCell().vectors()
                    val table = run[green]
                    table.geometry.zone.momenta.forEach { k ->
                        val energies = bands(k.dot(vectors.first()), k.dot(vectors.last())).map { it - 0.3 }
                        listOf(0.0, 0.7, 2.0).forEach { tau ->
                            val trace =
                                energies.indices
                                    .map { table.orbitals(it, it).at(*Array(lengths.size, k::along)).atTau(tau) }
                                    .sum()
                            trace shouldBeExactly energies.sumOf { exp(-tau * it) / (1 + exp(-2 * it)) }
                        }
                    }
                }
            }

        test("the second momentum of a bilayer picks the bonding band") {
            exact {
                    lattice(bilayer, 4, 4)
                    beta = 1
                }[momentumDistribution]
                .at(PI, 0, 0) shouldBeExactly 1 / (1 + exp(-1.0))
        }

        test("the table of a ladder holds its antiferromagnetic peak") {
            val run = hubbard {
                lattice(ladder, 4)
                U = 4
                beta = 3
                sweeps = 400
                measure(spinStructure)
            }
            "$run" shouldContain "at (PI, PI), the largest"
            run[spinStructure].mean[2, 1] shouldBe run[spinStructure].at(PI, PI).mean
            run[spinStructure].plot().svg() shouldContain "<path"
        }

        test("two layers that do not touch have twice the stiffness of one") {
            fun jump(cell: Cell?) =
                steps(0.05, 0.5, 4).map { x ->
                    exact {
                        if (cell == null) lattice(4, 4) else lattice(cell, 4, 4)
                        hopping { if (it.dz == 0.0) it.t else 0 }
                        mu = -3
                        temperature = x
                    }
                }
            val (one, two) = listOf(null, bilayer).map(::jump)
            val doubled = one.map { SizePoint(4.0, it.temperature, it[superfluidWeight] / 2) }
            (two.universalJump().critical - Crossings.universalJump(doubled).critical) shouldBeExactly 0.0
        }

        test("an interacting kagome cluster agrees with exact, orbital by orbital").config(tags = setOf(Slow)) {
            val run = hubbard {
                lattice(kagome, 2, 1)
                U = 4
                mu = 1
                beta = 1.5
                sweeps = 16_000
                measure(spinCorrelation, spinStructure, green)
            }
            val solution = exact(run)
            listOf<(Solution) -> Estimate>(
                    { it[energy] },
                    { it[density.bySite].at(4) },
                    { it[spinCorrelation].orbitals(0, 2).at(0, 0) },
                    { it[spinStructure].at(PI / 2, -PI / 2 / sqrt(3.0)) },
                    { it[green].orbitals(0, 1).at(0, 0).atTau(0.5) },
                )
                .forEach { value -> value(run).shouldAgreeWith(value(solution).mean, 0.005) }
        }

        test("the user's own cell and hoppings equal the built-in ones") {
            val stripes =
                unitCell("stripes") {
                    vector(1, 0)
                    vector(0, 1)
                    orbital(0, 0)
                    bond(0, 0, 1)
                    bond(0, 0, 0, 1, strength = 0.5)
                }
            val own = exact {
                lattice(stripes, 5, 4)
                mu = -1
                beta = 2
            }
            val builtIn = hubbard {
                lattice(5, 4)
                hopping { if (it.dy == 0.0) it.t else it.t / 2 }
                mu = -1
                beta = 2
            }
            (own[energy] - builtIn[energy]) shouldBeExactly 0.0
            builtIn.plotLattice().svg() shouldContain "<path"
        }

        test("the picture of a lattice shows the added terms, and a few site energies") {
            fun picture(settings: HubbardBuilder.() -> Unit) = exact {
                lattice(4)
                mu = 0
                beta = 1
                settings()
            }
                .plotLattice()
                .svg()
            val ionic = picture {
                siteEnergy { if (it.x % 2 == 0) 0.5 else -0.5 }
                add { spinDot(0, 2) }
            }
            listOf("ε = 0.5", "ε = −0.5", "added terms").forEach { ionic shouldContain it }
            val uniform = picture { siteEnergy { 0.5 } }
            listOf("ε", "added terms").forEach { uniform shouldNotContain it }
        }

        test("a bond that is listed twice is refused") {
            shouldThrow<DqmcException> {
                    unitCell("twice") {
                        vector(1)
                        orbital(0)
                        bond(0, 0, 1)
                        bond(0, 0, -1)
                    }
                }
                .message shouldContain "listed twice"
        }

        test("a disorder average has the error of the scatter") {
            // Without hopping each site is an atom, and the average over ε is an integral of the Fermi function.
            val solutions =
                (1..200).map {
                    exact {
                        lattice(4)
                        t = 0
                        siteDisorder = 4
                        realization = it
                        mu = 0.5
                        beta = 3
                    }
                }
            val expected = 2 / (3 * 4.0) * kotlin.math.ln((1 + exp(3 * 2.5)) / (1 + exp(3 * -1.5)))
            val average = solutions.disorderAverage { it[density] }
            average.shouldAgreeWith(expected, 0.04)
            (average.error > 0.015) shouldBe true
            shouldThrow<DqmcException> { listOf(solutions[0], solutions[0]).disorderAverage { it[density] } }
                .message shouldContain "same disorder"
        }
    })
