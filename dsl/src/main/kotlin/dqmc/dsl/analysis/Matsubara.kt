package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.Interpolation
import dqmc.analysis.plot.Plot
import dqmc.engine.internal.hopping.Hopping
import dqmc.engine.lattice.Displacements
import dqmc.engine.lattice.Point
import dqmc.spec.RunSpec
import kotlin.math.PI
import kotlin.math.cos
import kotlin.math.sin
import org.apache.commons.math3.complex.Complex
import org.apache.commons.math3.linear.FieldLUDecomposition
import org.apache.commons.math3.linear.MatrixUtils

/** One part of a function of the fermionic frequencies ω_n = (2n + 1)π/β. */
public class FermionicSeries internal constructor(grid: List<Double>, value: (Int) -> Estimate) :
    Series("omega", grid, value) {
    public fun atMatsubara(n: Int): Estimate {
        ensure(n in grid.indices) {
            "the time slices resolve Matsubara frequencies from n = 0 to ${grid.lastIndex}, not $n; lower dtau"
        }
        return value(n)
    }
}

/** A complex function of those frequencies. */
public class MatsubaraFunction
internal constructor(
    private val name: String,
    public val real: FermionicSeries,
    public val imaginary: FermionicSeries,
) {
    public fun plot(): Plot =
        Plot.of("omega_n", name)
            .joinedPoints("real", real.grid, real.estimates)
            .joinedPoints("imaginary", real.grid, imaginary.estimates)

    public fun toGrid(): Grid =
        Grid(
            listOf("omega", "real", "imaginary"),
            real.grid.indices.map { listOf(real.grid[it], real.estimates[it], imaginary.estimates[it]) },
        )

    override fun toString(): String = toGrid().toString()
}

/** A polynomial through so many slices stands for G between them, which keeps the tail 1/iω. */
private const val NEAREST_SLICES = 6

/** Up to ωΔτ = π/2. */
private fun frequencies(spec: RunSpec): List<Double> {
    ensure(spec.electrons == null) { "groundState has no Matsubara frequencies; use a low temperature" }
    ensure(spec.slices >= NEAREST_SLICES) {
        "Matsubara frequencies need $NEAREST_SLICES or more time slices; lower dtau"
    }
    return List(spec.slices / 4) { (2 * it + 1) * PI / spec.beta }
}

private fun TauSeries.transform(wave: (Double) -> Double): Estimate =
    Estimate.weightedSum(
        estimates,
        Interpolation(grid.toDoubleArray(), NEAREST_SLICES).integral(0, grid.lastIndex) { -wave(it) },
    )

/** G(iω_n) = −∫dτ e^{iω_n τ} ⟨c(τ) c†(0)⟩, which tends to 1/iω_n. */
public fun TauSeries.matsubara(): MatsubaraFunction {
    ensure(fermionic) { "matsubara transforms the Green's function of an electron; this correlation is bosonic" }
    val omega = frequencies(spec)
    val (real, imaginary) =
        listOf<(Double) -> Double>(::cos, ::sin).map { wave ->
            FermionicSeries(omega) { n -> transform { wave(omega[n] * it) } }
        }
    return MatsubaraFunction("G(i omega_n)", real, imaginary)
}

/**
 * Σ(k, iω_n) = iω_n + μ − h(k) − G⁻¹, with the Hartree term. With several orbitals these are matrices, and it is the
 * element of one [orbital].
 */
public fun Solution.selfEnergy(vararg k: Number, orbital: Int = 0): MatsubaraFunction {
    val isUniform =
        spec.copy(added = null).isTranslationInvariant && spec.added?.patterns.orEmpty().all { it.cells == null }
    ensure(isUniform && spec.isIsotropic && !spec.hasLocalSpins) {
        "selfEnergy needs a Hamiltonian that is the same in every cell and for both spins, without local spins"
    }
    val table = this[green]
    val q = table.momentum(k.asList())
    val count = table.geometry.kinds
    table.geometry.checked(orbital, orbital)
    val omega = frequencies(spec)
    val elements =
        indices(listOf(count, count)).flatMap { (a, b) ->
            listOf(table, this[green.imaginary]).map { it.orbitals(a, b).at(q) }
        }
    val level = mu - bandEnergy(table.geometry, q, orbital)
    fun part(n: Int, pick: (Complex) -> Double): Estimate {
        val transforms = elements.flatMap { g ->
            listOf(g.transform { cos(omega[n] * it) }, g.transform { sin(omega[n] * it) })
        }
        return Estimate.combine(transforms) { values ->
            val g =
                Array(count) { a ->
                    Array(count) { b ->
                        (4 * (a * count + b)).let {
                            Complex(values[it] - values[it + 3], values[it + 1] + values[it + 2])
                        }
                    }
                }
            pick(
                Complex(level, omega[n])
                    .subtract(
                        FieldLUDecomposition(MatrixUtils.createFieldMatrix(g)).solver.inverse.getEntry(orbital, orbital)
                    )
            )
        }
    }
    return MatsubaraFunction(
        "Sigma(i omega_n)",
        FermionicSeries(omega) { part(it, Complex::getReal) },
        FermionicSeries(omega) { part(it, Complex::getImaginary) },
    )
}

/** A diagonal element of h(k), summed as the table of G is. */
private fun Solution.bandEnergy(geometry: Geometry, k: Point, orbital: Int): Double {
    val lattice = spec.lattice.built
    val classes = Displacements(lattice, lattice.orbitals())
    val weights = geometry.fourierWeights(k, Mix.Between(orbital, orbital))
    val hopping = Hopping.matrix(spec.fermions, 0)
    val site = orbital * lattice.cells()
    return spec.levels[site] +
        (0..<sites).sumOf { other ->
            classes.index(site, other).let {
                weights.real[it] * hopping.get(site, other) - weights.imaginary[it] * hopping.getImaginary(site, other)
            }
        } / lattice.orbitals()
}

/**
 * Z = 1/(1 − Im Σ(k, iω₀)/ω₀). It is an estimate from the lowest frequency, which holds for a Fermi liquid well below
 * its coherence temperature.
 */
public fun Solution.quasiparticleWeight(vararg k: Number, orbital: Int = 0): Estimate =
    1 / (1 - selfEnergy(*k, orbital = orbital).imaginary.atMatsubara(0) * (beta / PI))
