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
import kotlin.math.sqrt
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
        return valueAt(n)
    }
}

/** A complex function of those frequencies. */
public class MatsubaraFunction
internal constructor(
    private val name: String,
    public val real: FermionicSeries,
    public val imaginary: FermionicSeries,
) {
    init {
        real.symbol = { "\\mathrm{Re}\\,$name(i$it)" }
        imaginary.symbol = { "\\mathrm{Im}\\,$name(i$it)" }
    }

    public fun plot(): Plot =
        Plot.of(Symbols.label("\\omega_n"), Symbols.label("$name(i\\omega_n)"))
            .joinedPoints("real", real.grid, real.estimates)
            .joinedPoints("imaginary", real.grid, imaginary.estimates)
            .showing(name)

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

/** The real and the imaginary part of −∫dτ e^{iωτ} G(τ). */
private fun TauSeries.transform(omega: Double): List<Estimate> {
    val rule = Interpolation(grid.toDoubleArray(), NEAREST_SLICES)
    val (even, odd) =
        listOf<(Double) -> Double>(::cos, ::sin).map { wave -> rule.integral(0, grid.lastIndex) { -wave(omega * it) } }
    val direct = listOf(even, odd).map { Estimate.weightedSum(estimates, it) }
    val rest = place.imaginary?.takeUnless { place.isDiagonal }?.let(grid.indices::map) ?: return direct
    return listOf(direct[0] - Estimate.weightedSum(rest, odd), direct[1] + Estimate.weightedSum(rest, even))
}

/** G(iω_n) = −∫dτ e^{iω_n τ} ⟨c(τ) c†(0)⟩, which tends to 1/iω_n. */
public fun TauSeries.matsubara(): MatsubaraFunction {
    ensure(fermionic) { "matsubara transforms the Green's function of an electron; this correlation is bosonic" }
    val omega = frequencies(spec)
    val (real, imaginary) = List(2) { part -> FermionicSeries(omega) { transform(omega[it])[part] } }
    return MatsubaraFunction("G", real, imaginary)
}

/**
 * Σ(k, iω_n) = iω_n + μ − h(k) − G⁻¹, with the Hartree term. With several orbitals these are matrices, and it is the
 * element of one [orbital], or that of a momentum across the rungs.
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
    val pairs = indices(listOf(count, count))
    val elements = pairs.map { (a, b) -> table.orbitals(a, b).at(q) }
    val picked = if (k.size > lengths.size) pairs else listOf(listOf(orbital, orbital))
    val share = 1 / sqrt(picked.size.toDouble())
    val level = table.reader.mu - share * picked.sumOf { (a, b) -> bandEnergy(table.geometry, q, a, b) }
    fun part(n: Int, pick: (Complex) -> Double): Estimate {
        return Estimate.combine(elements.flatMap { it.transform(omega[n]) }) { values ->
            val g =
                Array(count) { a ->
                    Array(count) { b ->
                        (2 * (a * count + b)).let { Complex(values[it], values[it + 1]) }
                    }
                }
            val inverse = FieldLUDecomposition(MatrixUtils.createFieldMatrix(g)).solver.inverse
            share * picked.sumOf { (a, b) -> pick(inverse.getEntry(a, b)) }
        }
    }
    return MatsubaraFunction(
        "\\Sigma",
        FermionicSeries(omega) { level - part(it, Complex::getReal) },
        FermionicSeries(omega) { omega[it] - part(it, Complex::getImaginary) },
    )
}

/** The real part of an element of h(k), summed as the table of G is. */
private fun Solution.bandEnergy(geometry: Geometry, k: Point, a: Int, b: Int): Double {
    val lattice = spec.lattice.built
    val classes = Displacements(lattice, lattice.orbitals())
    val weights = geometry.fourierWeights(k, Mix.Between(a, b))
    val hopping = Hopping.matrix(spec.fermions, 0)
    val site = a * lattice.cells()
    return (if (a == b) spec.levels[site] else 0.0) +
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
    (1 / (1 - selfEnergy(*k, orbital = orbital).imaginary.atMatsubara(0) * (beta / PI))).withSymbol { "Z" }
