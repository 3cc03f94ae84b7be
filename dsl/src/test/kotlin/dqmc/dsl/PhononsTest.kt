package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.engine.internal.linalg.HermitianEigen
import dqmc.engine.internal.linalg.Matrix
import dqmc.refused
import dqmc.shouldAgreeWith
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.pow
import kotlin.math.sqrt
import org.apache.commons.math3.linear.MatrixUtils
import org.apache.commons.math3.linear.RealMatrix

private const val LEVELS = 12
private const val OMEGA = 1.2
private const val G = 0.4
private const val BETA = 2.0

private fun RealMatrix.kron(inner: RealMatrix): RealMatrix =
    MatrixUtils.createRealMatrix(rowDimension * inner.rowDimension, rowDimension * inner.rowDimension).also { product ->
        for (k in 0..<rowDimension * rowDimension) {
            val (i, j) = k / rowDimension to k % rowDimension
            product.setSubMatrix(
                inner.scalarMultiply(getEntry(i, j)).data,
                i * inner.rowDimension,
                j * inner.rowDimension,
            )
        }
    }

private operator fun RealMatrix.plus(other: RealMatrix) = add(other)

private operator fun Double.times(matrix: RealMatrix) = matrix.scalarMultiply(this)

private fun matrix(size: Int, element: (Int, Int) -> Double) =
    MatrixUtils.createRealMatrix(Array(size) { i -> DoubleArray(size) { element(i, it) } })

private fun identity(size: Int) = MatrixUtils.createRealIdentityMatrix(size)

/** Two sites and two oscillators with a few levels each, written out with no code of the product but an eigensolver. */
private class Dimer(
    val species: Int,
    val u: Double,
    val mu: Double,
    val spring: Double,
    val anharmonicity: Double,
    val modulates: Boolean,
) {
    private fun both(single: RealMatrix) = listOf(single.kron(identity(LEVELS)), identity(LEVELS).kron(single))

    private val x = both(matrix(LEVELS) { i, j -> if (abs(i - j) == 1) sqrt(maxOf(i, j).toDouble()) else 0.0 })
    private val quanta = both(matrix(LEVELS) { i, j -> if (i == j) i.toDouble() else 0.0 }).reduce(RealMatrix::add)
    private val stretch = x[1].subtract(x[0])
    private val phonons = OMEGA * quanta + spring * stretch.power(2) + anharmonicity * (x[0].power(4) + x[1].power(4))

    /** Z, and Z times the energy, the electrons and the phonons, where each flavor has these electrons. */
    private fun sums(counts: List<Int>): List<Double> {
        val singles = counts.count { it == 1 }
        val size = 1 shl singles
        val hop = matrix(size) { a, b -> if ((a xor b).countOneBits() == 1) 1.0 else 0.0 }
        fun diagonal(site: Int, value: (Int) -> Double) =
            matrix(size) { a, b ->
                if (a == b)
                    value(counts.count { it == 2 } + if (site == 0) a.countOneBits() else singles - a.countOneBits())
                else 0.0
            }
        val electrons = (0..1).fold(-1.0 * hop) { sum, site -> sum + diagonal(site) { u * it * (it - 1) / 2 } }
        val coupling =
            if (modulates) hop.kron(stretch)
            else (0..1).map { site -> diagonal(site) { it - species / 2.0 }.kron(x[site]) }.reduce(RealMatrix::add)
        val h = electrons.kron(identity(LEVELS * LEVELS)) + identity(size).kron(phonons) + G * coupling
        val eigen =
            HermitianEigen(
                Matrix(h.rowDimension, h.rowDimension).apply {
                    repeat(rows * rows) { set(it / rows, it % rows, h.getEntry(it / rows, it % rows)) }
                }
            )
        val terms =
            eigen.values.mapIndexed { k, level ->
                val number =
                    (0..<h.rowDimension).sumOf {
                        eigen.vectors.get(it, k).pow(2) * (it % (LEVELS * LEVELS)).let { n -> quanta.getEntry(n, n) }
                    }
                listOf(1.0, level, counts.sum().toDouble(), number).map {
                    it * exp(-BETA * (level - mu * counts.sum()))
                }
            }
        return List(4) { column -> terms.sumOf { it[column] } }
    }

    /** The energy, the density and the phonon number, for each site. */
    val values: List<Double> by lazy {
        val sectors =
            (1..species).fold(listOf(emptyList<Int>())) { heads, _ ->
                heads.flatMap { head -> (0..2).map { head + it } }
            }
        val all =
            sectors.groupingBy { it.sorted() }.eachCount().map { (counts, copies) -> sums(counts).map { it * copies } }
        List(3) { column -> all.sumOf { it[column + 1] } / all.sumOf { it[0] } / 2 }
    }

    fun check(length: Int) {
        val settings: PhononBuilder.() -> Unit = {
            lattice(2, boundary = open)
            g = G
            omega = OMEGA
            beta = BETA
            dtau = 0.05
            sweeps = length
            flavors = species
            U = u
            mu = this@Dimer.mu
            dispersion = spring
            quartic = anharmonicity
        }
        val run =
            if (modulates)
                ssh {
                    settings()
                    phonons = onSites
                }
            else holstein(settings)
        listOf(energy, density, phononNumber).zip(values) { observable, expected ->
            run[observable].shouldAgreeWith(expected, 0.02, slack = 0.003)
        }
    }
}

class PhononsTest :
    FunSpec({
        test("a Holstein dimer with U and a quartic term has the values of a diagonalization").config(
            tags = setOf(Slow)
        ) {
            Dimer(2, 2.0, 0.3, 0.0, 0.03, modulates = false).check(4000)
        }

        test("so has one with phonons that stretch its bond, and a dispersion").config(tags = setOf(Slow)) {
            Dimer(2, 2.0, 0.5, 0.1, 0.0, modulates = true).check(4000)
        }

        test("and so have other flavors and couplings").config(tags = setOf(Slow, Lengthy)) {
            Dimer(1, 0.0, -0.6, 0.0, 0.0, modulates = false).check(40_000)
            Dimer(3, 1.0, 0.5, 0.15, 0.02, modulates = false).check(40_000)
            Dimer(2, -2.0, -1.5, -0.02, 0.01, modulates = true).check(40_000)
            Dimer(1, 0.0, 0.0, 0.0, 0.05, modulates = true).check(40_000)
        }

        // The values are from a diagonalization that shares nothing with this project.
        test("phonons on the bonds of a doped chain have their reference values").config(tags = setOf(Slow)) {
            val run = ssh {
                lattice(3, boundary = open)
                g = 0.4
                omega = 1
                beta = 2
                dtau = 0.05
                mu = -0.4
            }
            run[energy].shouldAgreeWith(-0.98584372157, 0.02, slack = 0.003)
            run[kineticEnergy].shouldAgreeWith(-0.86443818794, 0.002, slack = 0.003)
            run[phononNumber].shouldAgreeWith(0.4869543665, 0.02, slack = 0.003)
            run.isSignFree shouldBe true
        }

        test("free phonons have the frequencies of their dispersion") {
            val run = holstein {
                lattice(6)
                g = 0
                omega = OMEGA
                dispersion = 0.3
                beta = BETA
                sweeps = 2000
                measure(phononStructure)
            }
            listOf(0.0, PI / 3, PI).forEach { q ->
                val frequency = sqrt(OMEGA * (OMEGA + 8 * 0.3 * (1 - cos(q))))
                run[phononStructure]
                    .at(q)
                    .shouldAgreeWith(OMEGA / frequency / kotlin.math.tanh(BETA * frequency / 2), 0.04)
            }
        }

        test("the current includes what the phonons add to the hopping, so it is gauge invariant").config(
            tags = setOf(Slow, Lengthy)
        ) {
            listOf(onBonds, onSites)
                .map { place ->
                    ssh {
                        lattice(6)
                        phonons = place
                        twist(0.8)
                        oppositePhases = true
                        g = 0.4
                        omega = 1
                        mu = -0.7
                        beta = 2
                        dtau = 0.05
                        sweeps = 8000
                        measure(gaugeCheck)
                    }
                }
                .forEach { it[gaugeCheck].shouldAgreeWith(0.0, 0.006, slack = 0.005) }
        }

        test("bad settings are refused by name") {
            fun chain(settings: SshBuilder.() -> Unit) = ssh {
                lattice(4)
                g = 1
                omega = 1
                beta = 1
                settings()
            }
            refused("dispersion must be above -0.0625") { chain { dispersion = -0.1 } }
            refused("quartic must be 0 or more") { chain { quartic = -1 } }
            refused("spaceTime does not support ssh") { chain { stabilization = spaceTime } }
            refused("ssh does not support phononCorrelation.bySite") { chain { measure(phononCorrelation.bySite) } }
            refused("ssh needs a lattice with bonds") {
                ssh {
                    lattice(1)
                    g = 1
                    omega = 1
                    beta = 1
                }
            }
        }
    })
