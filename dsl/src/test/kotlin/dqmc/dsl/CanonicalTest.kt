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
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.math.PI
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.sqrt

private fun check(largestError: Double, settings: HubbardBuilder.() -> Unit) {
    val run = hubbard {
        sweeps = 1600
        chains = 2
        measure(chargeCorrelation)
        settings()
    }
    val solved = exact(run)
    listOf<(Solution) -> Estimate>({ it[energy] }, { it[doubleOccupancy] }, { it[chargeCorrelation].at(1) }).forEach {
        it(run).shouldAgreeWith(it(solved).mean, largestError)
    }
    run.worstDrift shouldBeLessThan 1e-6
}

class CanonicalTest :
    FunSpec({
        test("exact has the closed forms of a dimer") {
            val (u, b) = 3.0 to 0.7
            val singlets = listOf(u, u / 2 + sqrt(u * u / 4 + 4), u / 2 - sqrt(u * u / 4 + 4))
            fun mean(levels: List<Double>) = levels.sumOf { it * exp(-b * it) } / levels.sumOf { exp(-b * it) } / 2
            fun dimer(numbers: HubbardBuilder.() -> Unit) = exact {
                lattice(2, boundary = open)
                U = u
                beta = b
                numbers()
            }
            dimer { canonical(up = 1, down = 1) }[energy] shouldBeExactly mean(singlets + 0.0)
            dimer { canonical(electrons = 2) }[energy] shouldBeExactly mean(singlets + List(3) { 0.0 })
            dimer { canonical(up = 1, down = 0) }[magnetization] shouldBeExactly 0.5
        }

        mapOf<String, HubbardBuilder.() -> Unit>(
                "unlike numbers" to
                    {
                        U = 4
                        canonical(up = 2, down = 1)
                    },
                "any spin at half filling" to
                    {
                        U = 4
                        canonical(electrons = 4)
                    },
                "a polarized half filling" to
                    {
                        U = 4
                        canonical(up = 3, down = 1)
                    },
                "an attraction" to
                    {
                        U = -4
                        canonical(electrons = 2)
                    },
                "a twist and a level" to
                    {
                        U = 4
                        twist(0.7)
                        siteEnergy { 0.3 * it.x }
                        canonical(up = 2, down = 2)
                    },
                "spins that mix" to
                    {
                        U = 4
                        add { 0.4 * spinX(0) + 0.3 * spinY(1) }
                        canonical(electrons = 3)
                    },
                "a field, and an empty spin" to
                    {
                        U = 4
                        zeeman = 0.5
                        canonical(up = 0, down = 3)
                    },
            )
            .forEach { (name, settings) ->
                test("a run agrees with exact for $name").config(tags = setOf(Slow)) {
                    check(0.01) {
                        lattice(4)
                        beta = 2
                        settings()
                    }
                }
            }

        mapOf<String, HubbardBuilder.() -> Unit>(
                "a doped repulsion" to
                    {
                        U = 8
                        canonical(up = 3, down = 2)
                    },
                "one bound pair" to
                    {
                        U = -8
                        canonical(up = 1, down = 1)
                    },
                "an odd number that attracts" to
                    {
                        U = -4
                        canonical(electrons = 3)
                        sweeps = 400
                    },
            )
            .forEach { (name, settings) ->
                test("at beta = 20 too, for $name").config(tags = setOf(Slow)) {
                    check(0.012) {
                        lattice(5, boundary = open)
                        beta = 20
                        settings()
                    }
                }
            }

        test("two electrons on a lattice with a window of moves have the energy of their bound state").config(
            tags = setOf(Slow, Lengthy)
        ) {
            // The singlet solves 1 + U Σ_k 1/(2ε_k − E)/N = 0, and lies far below all other states.
            val levels =
                List(48) {
                    -2 * cos(2 * PI * (it % 4) / 4) -
                        2 * cos(2 * PI * (it / 4 % 4) / 4) -
                        2 * cos(2 * PI * (it / 16) / 3)
                }
            var (low, high) = -20.0 to -12.0
            repeat(50) {
                ((low + high) / 2).let { e -> if (levels.map { 4 / (2 * it - e) }.average() < 1) low = e else high = e }
            }
            val run = hubbard {
                lattice(4, 4, 3)
                U = -4
                beta = 5
                dtau = 0.1
                canonical(up = 1, down = 1)
                sweeps = 300
                warmup = 50
                chains = 2
            }
            (run[energy] * 48).shouldAgreeWith(low, 0.05, slack = 0.005)
        }

        test("functions of tau that keep the numbers agree with exact").config(tags = setOf(Slow)) {
            for (electrons in 3..4) {
                val run = hubbard {
                    lattice(4)
                    U = 2
                    beta = 2
                    canonical(electrons)
                    measure(spinSusceptibility(X), chargeSusceptibility)
                }
                for (table in listOf(spinSusceptibility(X), chargeSusceptibility)) {
                    run[table].at(PI).shouldAgreeWith(exact(run)[table].at(PI).mean, 0.015)
                }
            }
        }

        test("a run is stored and shown with its numbers") {
            val folder = tempdir()
            TestSession(folder.toPath()).use {
                val run = hubbard {
                    lattice(4)
                    U = 4
                    beta = 1
                    canonical(up = 2, down = 1)
                    sweeps = 64
                }
                "$run" shouldContain "canonical, with 2 up and 1 down electrons"
                load("$folder").single()[energy].mean shouldBe run[energy].mean
                run[density] shouldBeExactly 0.75
            }
        }

        test("what makes no sense at fixed numbers is refused") {
            fun ring(settings: HubbardBuilder.() -> Unit) = hubbard {
                lattice(4)
                U = 4
                beta = 1
                canonical(up = 2, down = 2)
                settings()
            }
            refused("canonical and mu or filling") { ring { mu = 1 } }
            refused("from 0 to 4 electrons of each spin") { ring { canonical(up = 5, down = 0) } }
            refused("use canonical(electrons)") { ring { add { spinX(0) } } }
            refused("canonical does not support V") { ring { V = 1 } }
            refused("constrainedPath does not support canonical") { ring { signProblem = constrainedPath } }
            listOf(green, spinSusceptibility, compressibility, chemicalPotential).forEach {
                refused("canonical does not support") { ring { measure(it) } }
            }
            refused("renyiEntropy does not support canonical") { ring { measure(renyiEntropy(0..1)) } }
        }
    })
