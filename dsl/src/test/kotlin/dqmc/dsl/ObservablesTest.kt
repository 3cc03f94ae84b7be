package dqmc.dsl

import dqmc.Slow
import dqmc.analysis.Estimate
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.common.ExperimentalKotest
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.property.Arb
import io.kotest.property.PropTestConfig
import io.kotest.property.arbitrary.element
import io.kotest.property.arbitrary.int
import io.kotest.property.checkAll
import kotlin.math.PI
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.sin

@OptIn(ExperimentalKotest::class)
class ObservablesTest :
    FunSpec({
        val edges = Arb.element(periodic, antiperiodic, open)

        test("sum rules hold under every boundary").config(tags = setOf(Slow)) {
            checkAll(PropTestConfig(seed = 1, iterations = 12), Arb.int(2..5), Arb.int(2..4), edges, edges) {
                lx,
                ly,
                first,
                second ->
                val run = hubbard {
                    lattice(lx, ly, boundary = listOf(first, second))
                    U = 3
                    mu = 1
                    beta = 1
                    sweeps = 40
                    warmup = 5
                    measure(spinStructure, momentumDistribution, chargeCorrelation)
                }
                fun average(table: Table<Estimate>) = table.entries.map { it.value() }.average()
                (average(run[spinStructure]) - run[localMoment] / 4) shouldBeExactly 0.0
                (average(run[momentumDistribution]) - run[density] / 2) shouldBeExactly 0.0
                (run[chargeCorrelation].at(0, 0) - run[density] - 2 * run[doubleOccupancy]) shouldBeExactly 0.0
            }
        }

        test("without interaction, pairing is its uncorrelated part").config(tags = setOf(Slow)) {
            checkAll(PropTestConfig(seed = 2, iterations = 10), edges, edges) { first, second ->
                val free = exact {
                    lattice(4, 3, boundary = listOf(first, second))
                    mu = -0.4
                    zeeman = 0.2
                    beta = 2
                    dtau = 0.25
                }
                listOf(dWave, formFactor("p") { sin(it.x) }).forEach { f ->
                    (free[pairing(f)] - free[uncorrelatedPairing(f)]) shouldBeExactly 0.0
                    (free[pairSusceptibility(f)] - free[uncorrelatedPairSusceptibility(f)]) shouldBeExactly 0.0
                }
            }
        }

        test("antiperiodic electrons have the Fermi function at shifted momenta") {
            val free = exact {
                lattice(5, boundary = antiperiodic)
                mu = 0.3
                beta = 2
            }
            free[momentumDistribution].at(PI / 5) shouldBeExactly 1 / (1 + exp(2 * (-2 * cos(PI / 5) - 0.3)))
            (free[green.byDisplacement].at(1).atSlice(3) + free[green.byDisplacement].at(6).atSlice(3)) shouldBeExactly
                0.0
        }

        test("a form factor from f(k) equals the built-in one") {
            val ring = exact {
                lattice(2, 2)
                U = 4
                beta = 1
            }
            (ring[pairing(formFactor("d") { cos(it.x) - cos(it.y) })] - ring[pairing(dWave)]) shouldBeExactly 0.0
        }

        test("the user's operators reproduce the built-in observables").config(tags = setOf(Slow)) {
            val bond = observable("bond", averaged = true) { spinDot(0, 1) }
            val moment = observable("moment", averaged = true) { (n(0, up) - n(0, down)) / 2 }
            val run = hubbard {
                lattice(5, boundary = open)
                U = 4
                mu = 1
                beta = 1
                sweeps = 200
                measure(
                    bond,
                    spinCorrelation(X),
                    spinCorrelation(Z),
                    correlation(moment, moment),
                    spinCorrelation(Z).inTau,
                )
            }
            (run["bond"] - run[spinCorrelation(Z)].at(1) - run[spinCorrelation(X)].at(1) * 2) shouldBeExactly 0.0
            (run[correlation(moment, moment)].atTau(0.5) -
                run[spinCorrelation(Z).inTau].at(0).atTau(0.5)) shouldBeExactly 0.0
        }

        test("arrays are indexed by x, then y, then the slice") {
            val free = exact {
                lattice(4, 3)
                mu = -1
                beta = 1
            }
            free[green].mean.shape.toList() shouldBe listOf(4, 3, 11)
            free[green].at(PI / 2, 4 * PI / 3).atSlice(7) shouldBeExactly free[green].mean[1, 2, 7]
        }

        test("gauge invariance holds at dtau = 0, with t' too").config(tags = setOf(Slow)) {
            exact {
                lattice(3, 2)
                U = 4
                mu = 1
                tPrime = -0.3
                beta = 1
            }[gaugeCheck] shouldBeExactly 0.0
        }

        test("the table of states tells a metal from an insulator, and admits doubt") {
            exact {
                lattice(12, 12)
                mu = -1
                beta = 3
            }
                .conduction() shouldBe Conduction.METAL
            exact {
                lattice(6, 6)
                mu = 0
                siteEnergy { if ((it.x + it.y) % 2 == 0) 4 else -4 }
                beta = 12
                dtau = 0.05
            }
                .conduction() shouldBe Conduction.INSULATOR
            hubbard {
                lattice(4, 4)
                U = 4
                beta = 4
                sweeps = 16
                measure(superfluidWeight)
            }
                .conduction() shouldBe Conduction.UNDECIDED
        }

        test("a filling is reached at a low density, where exact solves for mu too").config(tags = setOf(Slow)) {
            val run = hubbard {
                lattice(6, 6)
                U = 4
                filling = 30.0 / 36
                beta = 5
                sweeps = 1200
                warmup = 50
                tuningSweeps = 400
            }
            run[density].shouldAgreeWith(30.0 / 36, 0.003, slack = 0.003)
            exact {
                lattice(3)
                U = 4
                filling = 0.3
                beta = 5
            }[density] shouldBeExactly 0.3
        }
    })
