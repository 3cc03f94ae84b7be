package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.refused
import dqmc.shouldAgreeWith
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.ints.shouldBeInRange
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.Random
import kotlin.math.abs
import kotlin.math.exp
import kotlin.math.ln

private fun atoms(temperature: Double, mu: Double, u: Double = 4.0) = exact {
    lattice(2, 2)
    t = 0
    U = u
    T = temperature
    this.mu = mu
}

/** The density, the double occupancy and the entropy of one site without hopping. */
private fun site(temperature: Double, mu: Double, u: Double = 4.0): List<Double> {
    val weights =
        listOf(1.0, exp(mu / temperature), exp(mu / temperature), exp((2 * mu - u) / temperature)).let { all ->
            all.map { it / all.sum() }
        }
    return listOf(2 * weights[1] + 2 * weights[3], weights[3], -weights.sumOf { if (it > 0) it * ln(it) else 0.0 })
}

private val temperatures = listOf(0.6, 0.75, 0.9, 1.1, 1.35, 1.7)
private val radii = DoubleArray(12) { it.toDouble() }

private fun potential(r: Double) = 0.05 * r * r

class TrapTest :
    FunSpec({
        val grid by lazy { temperatures.flatMap { t -> steps(-5, 5, 21).map { atoms(t, it) } }.interpolated() }
        fun profile(temperature: Double, mu: Double, part: Int, u: Double = 4.0) = radii.map {
            estimate(site(temperature, mu - potential(it), u)[part], 0.005)
        }

        test("a scan gives values between its runs, within the error that it states") {
            for ((t, mu) in listOf(0.68 to 0.2, 1.0 to 3.77, 1.6 to -4.9)) {
                grid.at("T" to t, "mu" to mu)[density].shouldAgreeWith(site(t, mu)[0], 1e-3, slack = 2e-5)
            }
            grid.at("beta" to 1 / 0.9, "mu" to 1).of { it[doubleOccupancy.bySite].at(0) }.mean shouldBe
                (site(0.9, 1.0)[1] plusOrMinus 1e-9)
            refused("temperature = 2 lies outside the scan") { grid.at("T" to 2, "mu" to 0) }
            refused("mu is missing") { grid.at("T" to 1) }
            refused("has 0 at temperature = 1, mu = 0") {
                (1..3).flatMap { t -> (0..2).map { atoms(t.toDouble(), it.toDouble()) } }.drop(1).interpolated()
            }
        }

        test("without hopping, the local-density approximation is exact").config(tags = setOf(Slow)) {
            val trap = grid.inTrap("T" to 0.8, "mu" to 3, potential = ::potential)
            val sites = (-40..40).flatMap { x -> (-40..40).map { y -> site(0.8, 3 - 0.05 * (x * x + y * y)) } }
            val count = sites.sumOf { it[0] }
            trap.atoms.shouldAgreeWith(count, 0.05, slack = 0.01)
            grid
                .inTrap("T" to 0.8, "mu" to 3) { x, y, _ -> 0.05 * (x * x + y * y) + 3e-17 * x }
                .atoms
                .shouldAgreeWith(count, 0.05, slack = 0.01)
            trap.entropyPerAtom.shouldAgreeWith(sites.sumOf { it[2] } / count, 0.002, slack = 2e-4)
            trap
                .at(3, 4)[singleOccupancy]
                .shouldAgreeWith(site(0.8, 1.75).let { it[0] - 2 * it[1] }, 3e-4, slack = 2e-5)
            grid
                .inTrap("T" to 0.8, "atoms" to count) { x, y, _ -> 0.05 * (x * x + y * y) }
                .mu
                .shouldAgreeWith(3.0, 1e-3, slack = 2e-4)
            grid
                .inTrap("T" to 0.8, "atoms" to count) { x, y, _ -> 0.05 * ((x - 25) * (x - 25) + y * y) }
                .mu
                .shouldAgreeWith(3.0, 1e-3, slack = 2e-4)
            grid
                .inTrap("T" to 0.9, "mu" to 1) { r -> if (r < 6) 0.0 else Double.POSITIVE_INFINITY }
                .entropyPerAtom
                .shouldAgreeWith(site(0.9, 1.0).let { it[2] / it[0] }, 2e-3, slack = 2e-4)
            refused("at the distance 20, lies outside") { trap.at(20) }
            refused("does not hold the gas") {
                (-6..-2)
                    .map {
                        exact {
                            lattice(2)
                            U = 4
                            beta = 1
                            mu = it
                        }
                    }
                    .interpolated()
                    .inTrap("mu" to -3) { _ -> 0 }
                    .atoms
            }
            refused("no dilute gas") {
                (0..3).map { atoms(1.0, it.toDouble()) }.interpolated().inTrap("mu" to 2, potential = ::potential).atoms
            }
        }

        test("a simulated trap follows the local-density approximation").config(tags = setOf(Slow, Lengthy)) {
            fun chain(length: Int, level: Double, more: HubbardBuilder.() -> Unit = {}) = hubbard {
                lattice(length)
                U = 4
                beta = 1
                dtau = 0.1
                mu = level
                chains = 2
                more()
            }
            val trap = steps(-7, 4, 12).map { chain(10, it) }.interpolated().inTrap("mu" to 3) { r -> 0.02 * r * r }
            val direct = chain(51, 3.0) { siteEnergy { 0.02 * (it.x - 25) * (it.x - 25) } }
            // The slack is for the gradients that the approximation leaves out.
            for (r in listOf(0, 6, 12, 18)) (listOf(25 - r, 25 + r).map(direct[density.bySite]::at).average() -
                    trap.at(r)[density])
                .shouldAgreeWith(
                    0.0,
                    0.005,
                    slack = 0.002,
                )
            (direct[density] * 51 - trap.atoms).shouldAgreeWith(0.0, 0.05, slack = 0.02)
        }

        test("a fit finds the temperature and mu, or says why not") {
            val fit = grid.fitInTrap(measured(radii, profile(0.82, 3.1, 0), density), potential = ::potential)
            fit.temperature.mean shouldBe (0.82 plusOrMinus 0.001)
            fit.trap.mu.mean shouldBe (3.1 plusOrMinus 0.001)
            fit.plot().svg() shouldContain "<svg"
            val densities = profile(1.2, 3.1, 0).map { it.mean }.toDoubleArray()
            grid.fitByDensity(measured(densities, profile(1.2, 3.1, 1), doubleOccupancy)).temperature.mean shouldBe
                (1.2 plusOrMinus 0.002)
            refused("where the fit leads, lies outside the scan") {
                grid.fitInTrap(measured(radii, profile(0.4, 3.1, 0), density), potential = ::potential)
            }
            refused("for the measured value at r = 11") {
                grid.fitInTrap(measured(radii, profile(0.82, 0.5, 0), density), potential = ::potential)
            }
            refused("an error bar above 0") { measured(radii, radii.map { estimate(1, 0) }, density) }
            grid
                .fitInTrap(measured(radii, profile(0.82, 3.1, 0, u = 3.0), density), potential = ::potential)
                .warnings
                .single() shouldContain "poor fit"
        }

        test("U is fitted if the scan varies it").config(tags = setOf(Slow)) {
            val wide =
                listOf(3.0, 3.5, 4.0, 4.5, 5.0)
                    .flatMap { u -> temperatures.take(5).flatMap { t -> steps(-4, 4, 11).map { atoms(t, it, u) } } }
                    .interpolated()
            val data =
                listOf(density, doubleOccupancy).mapIndexed { part, observable ->
                    measured(radii, profile(0.82, 3.1, part, u = 4.2), observable)
                }
            wide.fitInTrap(data[0], data[1], potential = ::potential)["U"].mean shouldBe (4.2 plusOrMinus 0.01)
            wide.fitInTrap(data[0], fixed = listOf("U" to 4.2), potential = ::potential).temperature.mean shouldBe
                (0.82 plusOrMinus 0.005)
        }

        test("the error bars of 100 fits through simulated runs cover the true temperatures").config(
            tags = setOf(Slow)
        ) {
            fun HubbardBuilder.ring(temperature: Double, level: Double) {
                lattice(4)
                U = 4
                T = temperature
                mu = level
                trotter = atStep
                dtau = 0.1 / temperature
            }
            val simulated =
                temperatures
                    .flatMap { t ->
                        steps(-4, 4, 11).map {
                            hubbard {
                                ring(t, it)
                                chains = 2
                                warmup = 50
                            }
                        }
                    }
                    .interpolated()
            val random = Random(1)
            val covered =
                (1..100).count {
                    val (truth, center) = 0.75 + 0.6 * random.nextDouble() to 2.5 + random.nextDouble()
                    val singles = radii.map { r ->
                        estimate(
                            exact { ring(truth, center - potential(r)) }[singleOccupancy].mean +
                                0.01 * random.nextGaussian(),
                            0.01,
                        )
                    }
                    simulated
                        .fitInTrap(measured(radii, singles, singleOccupancy), potential = ::potential)
                        .temperature
                        .let { found -> abs(found.mean - truth) < found.error }
                }

            covered shouldBeInRange 58..78
        }

        test("the errors of the runs enter a fit").config(tags = setOf(Slow)) {
            val noisy =
                temperatures.take(4).flatMap { heat ->
                    steps(-3, 4, 8).map {
                        hubbard {
                            lattice(4)
                            t = 0.0
                            U = 4
                            T = heat
                            mu = it
                            sweeps = 64
                            chains = 1
                            warmup = 20
                        }
                    }
                }
            val sharp = profile(0.82, 3.1, 0).map { estimate(it.mean, 1e-6) }
            noisy
                .interpolated()
                .fitInTrap(measured(radii, sharp, density), potential = ::potential)
                .temperature
                .shouldAgreeWith(0.82, 0.1)
        }
    })
