package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.csvOf
import dqmc.refused
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.cos
import kotlin.math.cosh
import kotlin.math.pow
import kotlin.math.sqrt

/** Staggered structure factors, bonds, and the arithmetic of tables. */
class OrderTest :
    FunSpec({

        /** Σ η_i η_j ⟨S_i · S_j⟩/N from the pairs of sites. */
        fun Solution.neel(sign: (Int) -> Int): Double =
            this[spinCorrelation.bySite].let { pairs ->
                (0..<sites).sumOf { i -> (0..<sites).sumOf { j -> sign(i) * sign(j) * pairs.at(i, j).mean } } / sites
            }
        fun parity(n: Int) = 1 - 2 * (n % 2)

        test("staggered alternates between neighbors on every bipartite lattice") {
            val sheet = exact {
                lattice(honeycomb, 3, 3)
                beta = 4
            }
            sheet[spinStructure].staggered shouldBeExactly sheet.neel { parity(it / 9) }
            sheet[spinStructure].weighted(1, -1).at(0, 0) shouldBeExactly sheet.neel { parity(it / 9) }
            val rungs = exact {
                lattice(ladder, 3, boundary = open)
                U = 4
                beta = 2
            }
            rungs[spinStructure.staggered] shouldBeExactly rungs.neel { parity(it % 3 + it / 3) }
            val layers = exact {
                lattice(bilayer, 4, 4)
                beta = 2
            }
            layers[spinStructure].staggered shouldBeExactly layers[spinStructure].at(PI, PI, PI).mean
            val decorated = exact {
                lattice(lieb, 3, 3)
                beta = 2
            }
            decorated[spinStructure].staggered shouldBeExactly decorated.neel { if (it < 9) 1 else -1 }
            refused("bipartite") {
                exact {
                        lattice(triangular, 3, 3)
                        beta = 1
                    }[spinStructure]
                    .staggered
            }
            refused("bipartite") {
                exact {
                        lattice(5)
                        beta = 1
                    }[spinStructure]
                    .staggered
            }
            refused("each of the 2") { sheet[spinStructure].weighted(1) }
        }

        test("the summary and the export of a honeycomb show its staggered order") {
            val run = hubbard {
                lattice(honeycomb, 2, 2)
                U = 4
                beta = 2
                sweeps = 64
                warmup = 10
                measure(spinStructure)
            }
            "$run" shouldContain "${run[spinStructure].staggered} staggered"
            csvOf(run) shouldContain "spinStructure.staggered"
        }

        test("the correlation ratio takes the shortest step") {
            val table =
                exact {
                    lattice(4, 8)
                    beta = 4
                }[spinStructure]
            table.correlationRatio(PI, PI) shouldBeExactly 1 - table.at(PI, 5 * PI / 4).mean / table.at(PI, PI).mean
            table.correlationRatio() shouldBeExactly table.correlationRatio(PI, PI).mean
            val sheet =
                exact {
                    lattice(honeycomb, 3, 3)
                    beta = 4
                }[spinStructure]
            sheet.correlationRatio() shouldBeExactly
                1 - sheet.weighted(1, -1).at(0, 4 * PI / 9).mean / sheet.staggered.mean
        }

        test("the order from afar is the mean over the distant pairs") {
            val table =
                exact {
                    lattice(8, 8)
                    beta = 4
                }[spinCorrelation]
            val far = (-3..4).flatMap { x -> (-3..4).map { x to it } }.filter { (x, y) -> x * x + y * y > 4 }
            val expected = far.map { (x, y) -> parity(abs(x + y)) * table.at(x, y).mean }.average()
            table.longRangeOrder() shouldBeExactly expected
            table.longRangeOrder(PI, PI, beyond = 2) shouldBeExactly expected
            refused("lower beyond") { table.longRangeOrder(beyond = 9) }
        }

        test("tables add and scale, with their correlations") {
            val run = hubbard {
                lattice(ladder, 2, boundary = open)
                U = 2
                beta = 1
                sweeps = 64
                measure(spinStructure.inTau, chargeCorrelation, density.bySite)
            }
            val table = run[spinStructure.inTau]
            val rebuilt =
                (table.orbitals(0, 0) + table.orbitals(1, 1) - table.orbitals(0, 1) - table.orbitals(1, 0)) / 2
            (rebuilt - table.weighted(1, -1)).at(PI).atSlice(2) shouldBeExactly 0.0
            (3 * run[chargeCorrelation] - run[chargeCorrelation]).at(1).error shouldBe
                (2 * run[chargeCorrelation].at(1).error plusOrMinus 1e-12)
            (-run[density.bySite]).at(0) shouldBeExactly -1.0
            refused("cannot be added") {
                run[chargeCorrelation] +
                    exact {
                        lattice(2)
                        beta = 1
                    }[chargeCorrelation]
            }
        }

        test("a function of tau gives the equal-time value") {
            val run = hubbard {
                lattice(4)
                U = 2
                mu = 0.5
                beta = 1
                sweeps = 2000
                measure(spinStructure.inTau, pairing(sWave).inTau, green)
            }
            listOf<(Solution) -> Estimate>(
                    { it[spinStructure].at(PI) },
                    { it[spinCorrelation].at(1) },
                    { it[pairing(sWave)] },
                    { it[momentumDistribution].at(0) },
                )
                .forEach { it(run).shouldAgreeWith(it(exact(run)).mean, 0.02) }
            refused("was not measured") { run[chargeStructure] }
        }

        test("a dimer squares to 9/16 in its singlet, and the bonds sum to the hopping") {
            val d = (1 - 4 / sqrt(32.0)) / 4
            // Two cells, of which one has a bond.
            exact {
                    lattice(2, boundary = open)
                    U = 4
                    groundState(2, 1)
                }[dimerCorrelation]
                .at(0) shouldBeExactly 9.0 / 16 * (1 - 2 * d) / 2
            val free = hubbard {
                lattice(4, 3)
                twist(0.5, 1)
                mu = 0.3
                beta = 2
                measure(bondStructure, specificHeat)
            }
            val levels = (0..<12).map { -2 * cos((2 * PI * (it % 4) + 0.5) / 4) - 2 * cos((2 * PI * (it / 4) + 1) / 3) }
            fun variance(shift: Double) = levels.sumOf { 2 * (it - shift).pow(2) / (2 + 2 * cosh(2 * (it - 0.3))) } / 12
            free[bondStructure].at(0, 0) shouldBeExactly variance(0.0) + 12 * free[kineticEnergy].mean.pow(2)
            free[specificHeat] shouldBeExactly 4 * variance(0.3)
        }
    })
