package dqmc.dsl

import dqmc.analysis.Binning
import dqmc.analysis.Estimate
import dqmc.analysis.Resampling
import dqmc.analysis.fit.Extrapolation
import dqmc.analysis.fit.Fit
import dqmc.analysis.spectrum.MaxEnt
import dqmc.analysis.spectrum.Spectrum
import dqmc.analysis.table.DataTable

private fun Fit.checked(what: String) = warning(what) { warnings }

/** A CSV, TSV or whitespace file. The [delimiter] and the [decimal] mark are detected unless given. */
public fun readTable(file: String, delimiter: Char? = null, decimal: Char? = null): DataTable =
    DataTable.read(inputPath(file), delimiter, decimal).warning("readTable") { warnings }

/** The same, where [header] settles whether the first row names the columns. */
public fun readTable(file: String, delimiter: Char? = null, decimal: Char? = null, header: Boolean): DataTable =
    DataTable.read(inputPath(file), delimiter, decimal, header).warning("readTable") { warnings }

/** The rows with these values in their columns, as in `where("U" to 4, "L" to 8)`. */
public fun DataTable.where(vararg conditions: Pair<String, Number>): DataTable = filter { row ->
    conditions.all { (name, value) ->
        kotlin.math.abs(row[name] - value.toDouble()) <= 1e-9 * (1 + kotlin.math.abs(value.toDouble()))
    }
}

public fun binning(series: DoubleArray): Binning =
    Binning.of(series).warning("binning") {
        if (isConverged) emptyList() else listOf("no plateau, so the error is too small; take a longer series")
    }

public fun binning(series: Iterable<Number>): Binning = binning(series.toDoubles())

private fun rows(columns: Array<out DoubleArray>): Array<DoubleArray> {
    ensure(columns.map { it.size }.distinct().size == 1) { "the columns must be one or more arrays of the same length" }
    return Array(columns.first().size) { row -> DoubleArray(columns.size) { columns[it][row] } }
}

/** A function of the means of columns of independent samples. */
public fun jackknife(vararg columns: DoubleArray, function: (means: DoubleArray) -> Double): Estimate =
    Resampling.jackknife(rows(columns), function)

public fun bootstrap(
    vararg columns: DoubleArray,
    resamples: Int = 1000,
    seed: Long = 1,
    function: (means: DoubleArray) -> Double,
): Estimate = Resampling.bootstrap(rows(columns), function, resamples, seed)

/** Any function of estimates. It gets their values in order. */
public fun combine(vararg estimates: Estimate, function: (values: DoubleArray) -> Double): Estimate =
    Estimate.combine(estimates.toList(), function)

/** A weighted fit of any curve, from a first [guess] of its parameters. */
public fun fit(
    x: Iterable<Number>,
    y: Iterable<Estimate>,
    guess: Iterable<Number>,
    model: (x: Double, p: DoubleArray) -> Double,
): Fit = Fit.of(x.toDoubles(), y.toList(), model, *guess.toDoubles()).checked("fit")

/** A polynomial of this [order] in Δτ², whose value is the limit Δτ → 0. */
public fun <S : Solution> Iterable<S>.extrapolateDtau(order: Int = 1, value: (S) -> Estimate): Fit =
    Extrapolation.inDtau(map { it.dtau }.toDoubles(), map(value), order).checked("extrapolateDtau")

/** A polynomial of this [order] in 1/L, whose value is the limit L → ∞. */
public fun <S : Solution> Iterable<S>.extrapolateSize(order: Int = 1, value: (S) -> Estimate): Fit =
    Extrapolation.inSize(map { it.L }.toDoubles(), map(value), order).checked("extrapolateSize")

/** ⟨sign⟩ = A e^{−βNγ}. Its value is γ. */
public fun Iterable<Run>.fitSign(): Fit =
    Extrapolation.signDecay(map { it.beta * it.sites }.toDoubles(), map { it[averageSign] }).checked("fitSign")

private const val FREQUENCIES = 301

/** A(ω) of a Green's function, by maximum entropy. By default the grid spans the band and the interaction. */
public fun TauSeries.spectrum(omegaMax: Number? = null, points: Int = FREQUENCIES): Spectrum {
    ensure(fermionic) {
        "spectrum continues the Green's function of an electron; this correlation is bosonic, which needs another kernel"
    }
    ensure(isDiagonal) {
        "between different sites or orbitals the spectrum has both signs, which maximum entropy cannot find; " +
            "continue green at a momentum, or at the displacement 0"
    }
    val model = spec.fermions
    val levels =
        (0..<model.sites()).maxOf {
            kotlin.math.abs(model.potential().onSite(it)) + kotlin.math.abs(model.potential().level(it))
        }
    val reach = omegaMax ?: (2 * model.hoppingStrength().max() + levels + kotlin.math.abs(spec.zeeman) + 2)
    return maxEnt(grid, estimates, spec.beta, reach, points)
}

/** The spectrum of the local Green's function, for each spin. It needs [green]. */
public fun Solution.densityOfStates(omegaMax: Number? = null, points: Int = FREQUENCIES): Spectrum =
    this[green.byDisplacement].at(*IntArray(lengths.size)).spectrum(omegaMax, points)

/** The spectrum of the user's own G(τ) = ⟨c(τ) c†(0)⟩. */
public fun maxEnt(
    tau: Iterable<Number>,
    green: Iterable<Estimate>,
    beta: Number,
    omegaMax: Number,
    points: Int = FREQUENCIES,
): Spectrum =
    MaxEnt.of(tau.toDoubles(), green.toList(), beta.toDouble(), omegaMax.toDouble(), points).warning("spectrum") {
        warnings
    }
