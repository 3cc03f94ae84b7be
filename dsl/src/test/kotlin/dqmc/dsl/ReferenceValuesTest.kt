package dqmc.dsl

import dqmc.Slow
import dqmc.analysis.Estimate
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.core.spec.style.FunSpec
import kotlin.math.PI

private class Known(val observable: Observable<*>, val expected: Double, val read: (Solution) -> Estimate)

private infix fun Observable<Estimate>.reads(expected: Double) = Known(this, expected) { it[this] }

private fun <T> Observable<T>.reads(expected: Double, pick: (T) -> Estimate) = Known(this, expected) { pick(it[this]) }

private class Case(val name: String, val settings: HubbardBuilder.() -> Unit, vararg val values: Known)

/** From a many-body diagonalization that shares nothing with this project, with the same Δτ and split. */
private val CASES =
    listOf(
        Case(
            "a half-filled ring",
            {
                lattice(6)
                U = 4
                beta = 4
                dtau = 0.125
            },
            doubleOccupancy reads 0.109544779805,
            energy reads -0.578690392416,
            localMoment reads 2.34273132117,
            compressibility reads 0.022662054104,
            spinCorrelation.reads(-0.30317243951) { it.at(1) },
            spinStructure(X).reads(0.497618034811) { it.at(PI) },
            momentumDistribution.reads(0.842872252974) { it.at(PI / 3) },
            uncorrelatedPairing(sWave) reads 0.774225274669,
            spinSusceptibility.reads(0.221331058599) { it.at(0) },
            spinSusceptibility.reads(3.176462364936) { it.at(PI) },
            green.reads(0.04037383436) { it.at(PI / 3).atTau(1) },
            drudeWeight reads 0.576114282801,
        ),
        Case(
            "a doped 3x2 with t'",
            {
                lattice(3, 2)
                U = 6
                mu = 1.5
                tPrime = -0.25
                beta = 2
                dtau = 0.1
            },
            density reads 0.930978148418,
            kineticEnergy reads -1.529408540276,
            chargeCorrelation.reads(0.845407856102) { it.at(1, 0) },
            pairing(dWave) reads 1.374302059069,
            pairCorrelation(extendedSWave).reads(0.119980151303) { it.at(1, 0) },
            uncorrelatedPairing(dWave) reads 0.915901925384,
            pairSusceptibility(dWave) reads 0.721168002348,
            kineticEnergy(X) reads -0.434153383362,
            currentCorrelation.reads(0.440362488006) { it.at(2 * PI / 3, 0).atMatsubara(0) },
            superfluidWeight reads -0.018693560267,
        ),
        Case(
            "an attractive 3x2",
            {
                lattice(3, 2)
                U = -4
                mu = -2.6
                beta = 3
                dtau = 0.125
            },
            density reads 0.744379009044,
            energy reads -2.557723670449,
            chargeStructure.reads(1.075904664213) { it.at(2 * PI / 3, PI) },
            pairing(sWave) reads 1.324039911895,
            chargeSusceptibility.reads(0.617343135771) { it.at(2 * PI / 3, 0) },
        ),
        Case(
            "a disordered open 3x2",
            {
                lattice(3, 2, boundary = open)
                U = 4
                mu = 2
                siteEnergy { listOf(0.8, -0.5, 0.1, -1.1, 0.4, 0.3)[it.index] }
                beta = 3
                dtau = 0.125
            },
            density reads 1.002220478284,
            energy reads -0.528718326344,
        ),
        Case(
            "a ring in a field",
            {
                lattice(6)
                U = 4
                zeeman = 0.5
                beta = 3
                dtau = 0.125
            },
            doubleOccupancy reads 0.080696091301,
            energy reads -0.574837345422,
        ),
    )

class ReferenceValuesTest :
    FunSpec({
        CASES.forEach { case ->
            test("exact gives the known values of ${case.name}") {
                val solution = exact(case.settings)
                case.values.forEach { it.read(solution) shouldBeExactly it.expected }
            }

            test("a simulation gives the known values of ${case.name}").config(tags = setOf(Slow)) {
                val run = hubbard {
                    case.settings(this)
                    sweeps = 16_000
                    measure(case.values.map { it.observable })
                }
                case.values.forEach {
                    it.read(run).shouldAgreeWith(it.expected, 0.05 * maxOf(kotlin.math.abs(it.expected), 0.5))
                }
            }
        }

        test("free electrons at beta = 40 are right to 1e-8, simulated or solved").config(tags = setOf(Slow)) {
            val settings: HubbardBuilder.() -> Unit = {
                lattice(8, 8)
                mu = -0.7
                tPrime = -0.2
                beta = 40
                dtau = 0.1
            }
            val run = hubbard {
                settings()
                sweeps = 40
                measure(pairing(dxyWave), pairSusceptibility(dWave), superfluidWeight)
            }
            listOf(run, exact(settings)).forEach {
                it[density] shouldBeExactly 0.842627396126
                it[pairing(dxyWave)] shouldBeExactly 0.156250000002
                it[pairSusceptibility(dWave)] shouldBeExactly 2.889201433081
                it[superfluidWeight] shouldBeExactly 0.050820925735
            }
        }

        test("a doped 4x4 agrees with edwnh/dqmc").config(tags = setOf(Slow)) {
            val run = hubbard {
                lattice(4, 4)
                U = 4
                muFromHalfFilling = -1
                beta = 6
                sweeps = 16_000
            }
            (run[averageSign] - estimate(0.395, 0.003)).shouldAgreeWith(0.0, 0.015)
            (run[density] - estimate(0.8275, 0.0004)).shouldAgreeWith(0.0, 0.002)
        }

        listOf(metropolis, heatBath).forEach { rule ->
            test("the 4x4 Ising model with $rule agrees with the sum over all states") {
                val run = ising {
                    lattice(4, 4)
                    beta = 0.4
                    acceptance = rule
                    sweeps = 400_000
                }
                run[energy].shouldAgreeWith(-1.379116482259, 0.005)
                run[magnetization].shouldAgreeWith(0.764712393222, 0.003)
                run[specificHeat].shouldAgreeWith(0.81251522944, 0.005)
                run[binderCumulant].shouldAgreeWith(0.58152765912, 0.002)
            }
        }

        test("the Ising ring has the energy of its transfer matrix") {
            val t = kotlin.math.tanh(0.5)
            ising {
                    lattice(7)
                    beta = 0.5
                    sweeps = 200_000
                }[energy]
                .shouldAgreeWith(-(t + Math.pow(t, 6.0)) / (1 + Math.pow(t, 7.0)), 0.003)
        }
    })
