package dqmc.dsl

import dqmc.Slow
import dqmc.refused
import dqmc.shouldAgreeWith
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.acosh
import kotlin.math.cos
import kotlin.math.cosh
import kotlin.math.exp
import kotlin.math.ln
import kotlin.math.pow
import kotlin.math.sinh
import kotlin.math.tanh

/** From the sum over all states. */
private fun Solution.shouldMatchEnumeration() {
    val bonds = spec.lattice.built.nearestBonds()
    val states =
        List(1 shl sites) { bits ->
            val e = -J * bonds.sumOf { it.sign() * (1 - 2 * (((bits shr it.from()) xor (bits shr it.to())) and 1)) }
            e / sites to 2.0 * bits.countOneBits() / sites - 1
        }
    val weights = states.map { exp(-beta * sites * it.first) }
    fun mean(value: (Double, Double) -> Double) =
        states.indices.sumOf { weights[it] * value(states[it].first, states[it].second) } / weights.sum()
    val e = mean { e, _ -> e }
    this[energy].shouldAgreeWith(e, 0.002)
    this[magnetization].shouldAgreeWith(mean { _, m -> abs(m) }, 0.002)
    this[specificHeat].shouldAgreeWith(mean { x, _ -> (x - e).pow(2) } * beta * beta * sites, 0.005)
    this[binderCumulant].shouldAgreeWith(1 - mean { _, m -> m.pow(4) } / mean { _, m -> m * m }.pow(2) / 3, 0.01)
}

/** ln Z / N on the periodic square lattice (Kaufman, Phys. Rev. 76, 1232). */
private fun logPartition(size: Int, k: Double): Double {
    fun angle(r: Int) = if (r == 0) 2 * k + ln(tanh(k)) else acosh(cosh(2 * k) / tanh(2 * k) - cos(PI * r / size))
    // Taken out of each factor, against overflow.
    val scale = List(size) { angle(2 * it + 1) }.average() / 2
    val products =
        listOf<(Double) -> Double>(::cosh, ::sinh).sumOf { f ->
            (0..1).sumOf { parity ->
                (0..<size).fold(1.0) { p, r -> p * 2 * f(size * angle(2 * r + parity) / 2) / exp(size * scale) }
            }
        }
    return ln(products / 2) / (size * size) + scale + ln(2 * sinh(2 * k)) / 2
}

private fun exactEnergy(size: Int, k: Double) = (logPartition(size, k - 1e-5) - logPartition(size, k + 1e-5)) / 2e-5

private fun exactHeat(size: Int, k: Double) = k * k * (exactEnergy(size, k - 3e-4) - exactEnergy(size, k + 3e-4)) / 6e-4

private val SMALL: Map<String, IsingBuilder.() -> Unit> =
    mapOf(
        "a torus" to { lattice(4, 3) },
        "open edges" to
            {
                lattice(4, 3, boundary = open)
                acceptance = heatBath
            },
        "an odd number of reversed bonds" to { lattice(4, 3, boundary = listOf(antiperiodic, periodic)) },
        "a frustrated antiferromagnet" to
            {
                lattice(triangular, 4, 3)
                J = -0.5
            },
        "three bonds at a site" to
            {
                lattice(honeycomb, 3, 2)
                J = 1.5
            },
        "unequal sites" to
            {
                lattice(lieb, 2, 2)
                J = -1
            },
        "doubled bonds" to
            {
                lattice(2, 2, 3)
                J = 0.7
            },
    )

class IsingTest :
    FunSpec({
        SMALL.forEach { (name, model) ->
            test("multi-spin coding and the broad histogram give the sum over all states, with $name").config(
                tags = setOf(Slow)
            ) {
                ising {
                    model()
                    T = 2.5
                    multiSpin = true
                    sweeps = 30_000
                }
                    .shouldMatchEnumeration()
                val broad = ising {
                    model()
                    broadHistogram(1.2, 20)
                    sweeps = 30_000
                }
                broad.shouldMatchEnumeration()
                listOf(2.5, 20).forEach { broad.atTemperature(it).shouldMatchEnumeration() }
            }
        }

        test("free spins reach every magnetization") {
            ising {
                lattice(4)
                J = 0
                T = 1
                sweeps = 200_000
            }
                .shouldMatchEnumeration()
            ising {
                lattice(4)
                J = 0
                T = 1
                multiSpin = true
            }
                .shouldMatchEnumeration()
        }

        test("one run gives Kaufman's energy, specific heat and entropy of 20x20 at every temperature").config(
            tags = setOf(Slow)
        ) {
            val run = ising {
                lattice(20, 20)
                broadHistogram(1, 50)
                warmup = 2000
                sweeps = 96_000
            }
            val curve = steps(0.02, 1, 50).map { run.atTemperature(1 / it) }
            val entropy = curve.entropy()
            curve.forEach {
                val e = exactEnergy(20, it.beta)
                it[energy].shouldAgreeWith(e, 0.002, slack = 1e-6)
                it[specificHeat].shouldAgreeWith(exactHeat(20, it.beta), 0.02, slack = 1e-4)
                entropy.atTemperature(it.temperature).shouldAgreeWith(logPartition(20, it.beta) + it.beta * e, 0.002)
            }
            run.warnings.shouldBeEmpty()
            run.atTemperature(3).toString() shouldContain "temperature = 3"
        }

        test("the errors of a broad histogram and of packed copies are the scatter over seeds").config(
            tags = setOf(Slow)
        ) {
            val broad =
                (1..60).map {
                    ising {
                            lattice(8, 8)
                            broadHistogram(1.5, 5)
                            sweeps = 2000
                            seed = it
                        }
                        .atTemperature(2.3)
                }
            val packed =
                (1..60).map {
                    ising {
                        lattice(8, 8)
                        T = 2.3
                        multiSpin = true
                        sweeps = 2000
                        seed = it
                    }
                }
            listOf(broad, packed).forEach { runs ->
                mapOf(energy to exactEnergy(8, 1 / 2.3), specificHeat to exactHeat(8, 1 / 2.3)).forEach {
                    (observable, exact) ->
                    val pulls = runs.map { it[observable] }.map { (it.mean - exact) / it.error }
                    abs(pulls.average()) shouldBeLessThan 0.5
                    pulls.map { it * it }.average() shouldBe (1.1 plusOrMinus 0.6)
                }
            }
        }

        test("a short warm-up is seen near the transition, though the lowest temperature is settled") {
            ising {
                lattice(32, 32)
                broadHistogram(1, 3)
                warmup = 0
                sweeps = 1000
            }
                .warnings
                .joinToString() shouldContain "near T = 2."
        }

        test("copies whose energies do not overlap give no number") {
            val run = ising {
                lattice(64, 64)
                broadHistogram(0.1, 100)
                chains = 1
                warmup = 20
                sweeps = 8
            }
            run.warnings.joinToString() shouldContain "do not overlap"
            refused("narrow its range") { run.atTemperature(2)[energy] }
        }

        test("bad ranges are refused") {
            refused("two rising temperatures") {
                ising {
                    lattice(4, 4)
                    broadHistogram(3, 2)
                }
            }
            refused("two rising temperatures") {
                ising {
                    lattice(4, 4)
                    broadHistogram(0, 2)
                }
            }
            refused("keep one") {
                ising {
                    lattice(4, 4)
                    T = 2
                    broadHistogram(1, 3)
                }
            }
            refused("too large") {
                ising {
                    lattice(600, 600)
                    broadHistogram(1, 3)
                }
            }
            refused("outside the broadHistogram from 1 to 3") {
                ising {
                        lattice(4, 4)
                        broadHistogram(1, 3)
                    }
                    .atTemperature(4)
            }
            refused("atTemperature needs") {
                ising {
                        lattice(4, 4)
                        T = 2
                    }
                    .atTemperature(2)
            }
        }
    })
