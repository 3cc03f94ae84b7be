package dqmc.dsl

import dqmc.Slow
import dqmc.refused
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.shouldBe
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.cosh
import kotlin.math.pow
import kotlin.math.sqrt

class MatsubaraTest :
    FunSpec({
        test("the self-energy is the atom's U/2 + U^2/4iw, and nothing without U") {
            val atom = exact {
                lattice(1)
                U = 4
                beta = 4
                dtau = 0.05
            }
            listOf(0, 5).forEach { n ->
                val omega = (2 * n + 1) * PI / 4
                atom[green]
                    .at(0)
                    .matsubara()
                    .imaginary
                    .atMatsubara(n)
                    .shouldAgreeWith(-omega / (omega * omega + 4), 1e-9, slack = 1e-6)
                atom.selfEnergy(0).real.atMatsubara(n).shouldAgreeWith(2.0, 1e-9, slack = 1e-5)
                atom.selfEnergy(0).imaginary.atMatsubara(n).shouldAgreeWith(-4 / omega, 1e-9, slack = 1e-5)
            }
            atom.quasiparticleWeight(0).shouldAgreeWith(1 / (1 + 64 / (PI * PI)), 1e-9, slack = 1e-6)
            atom[densityOfStatesEstimate] shouldBeExactly 4 / PI / 2 / cosh(4.0)
            val free = exact {
                lattice(ladder, 3)
                tPrime = 0.2
                twist(0.6)
                mu = 0.5
                beta = 4
            }
                .selfEnergy(0.2, orbital = 1)
            (free.real.estimates + free.imaginary.estimates).maxOf { abs(it.mean) } shouldBeLessThan 1e-3
        }

        test("complex elements between orbitals, and momenta across the rungs, are transformed whole") {
            val between =
                exact {
                        lattice(honeycomb, 2, 2)
                        beta = 2
                    }[green]
                    .orbitals(0, 1)
                    .at(0, 2 * PI / 3)
                    .matsubara()
            sqrt(between.real.atMatsubara(0).pow(2) + between.imaginary.atMatsubara(0).pow(2))
                .shouldAgreeWith(1 / (1 + PI * PI / 4), 1e-9, slack = 1e-6)
            val rungs = exact {
                lattice(ladder, 2)
                U = 4
                beta = 2
                mu = 1
            }
            val (re, im) =
                rungs[green].at(0, PI).matsubara().run { listOf(real, imaginary).map { it.atMatsubara(0).mean } }
            rungs.selfEnergy(0, PI).imaginary.atMatsubara(0) shouldBeExactly PI / 2 + im / (re * re + im * im)
            rungs.selfEnergy(0, PI).real.atMatsubara(0) shouldBeExactly 1 + 1 - re / (re * re + im * im)
        }

        test("at a filling the self-energy has the error of mu").config(tags = setOf(Slow)) {
            val values =
                (1..16).map {
                    hubbard {
                            lattice(4)
                            U = 2
                            beta = 2
                            filling = 0.7
                            sweeps = 1000
                            tuningSweeps = 200
                            seed = it
                            measure(green)
                        }
                        .selfEnergy(PI / 2)
                        .real
                        .atMatsubara(0)
                }
            val center = values.map { it.mean }.average()
            sqrt(values.sumOf { ((it.mean - center) / it.error).pow(2) } / 15) shouldBe (1.0 plusOrMinus 0.5)
        }

        test("the self-energy holds far from the Fermi level, and is 0 without U at any step") {
            fun sigma(u: Double, step: Double) = exact {
                lattice(4)
                t = 6
                U = u
                beta = 2
                dtau = step
            }
                .selfEnergy(0)
                .real
                .atMatsubara(0)
            sigma(0.5, 0.1).shouldAgreeWith(0.24956, 1e-9, slack = 1e-3)
            sigma(0.5, 0.01).shouldAgreeWith(0.24956, 1e-9, slack = 1e-5)
            listOf(0.1, 0.25).forEach { sigma(0.0, it) shouldBeExactly 0.0 }
        }

        test("terms that differ only between orbitals have a self-energy") {
            exact {
                    lattice(honeycomb, 2, 2)
                    siteEnergy { 0.5 - it.orbital }
                    mu = 0.2
                    beta = 2
                }
                .selfEnergy(0, 0)
                .real
                .atMatsubara(0) shouldBeExactly 0.0
            val atoms = exact {
                lattice(ladder, 2)
                t = 0
                siteU { 4 * it.orbital }
                mu = 2
                beta = 4
            }
            listOf(0, 1).forEach { atoms.selfEnergy(0, orbital = it).real.atMatsubara(0) shouldBeExactly 2.0 * it }
            refused("the same in every cell") {
                exact {
                        lattice(4)
                        siteEnergy { it.x }
                        mu = 0
                        beta = 2
                    }
                    .selfEnergy(0)
            }
        }
    })
