package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Plot
import dqmc.engine.observable.Timing
import dqmc.spec.LIMIT
import dqmc.spec.RunSpec
import dqmc.text.plain
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.floor
import kotlin.math.roundToInt
import org.jetbrains.kotlinx.multik.api.mk
import org.jetbrains.kotlinx.multik.api.ndarray
import org.jetbrains.kotlinx.multik.ndarray.data.D1Array

/** Estimates along imaginary time or frequency. */
public abstract class Series
internal constructor(internal val axis: String, public val grid: List<Double>, internal val value: (Int) -> Estimate) {
    /** One for each point of the [grid]. */
    public val estimates: List<Estimate> by lazy { grid.indices.map(value) }

    public val mean: D1Array<Double>
        get() = mk.ndarray(estimates.map { it.mean })

    public val error: D1Array<Double>
        get() = mk.ndarray(estimates.map { it.error })

    public fun plot(): Plot = Plot.of(axis, "value").joinedPoints("value", grid.toDoubleArray(), estimates)

    override fun toString(): String =
        Grid(listOf(axis, "value"), grid.zip(estimates) { x, y -> listOf(x, y) }).toString()
}

/** A function of τ on the slices from 0 to β. */
public class TauSeries
internal constructor(
    internal val spec: RunSpec,
    internal val fermionic: Boolean,
    /** Whether its two operators are each other's conjugates. */
    internal val isDiagonal: Boolean = true,
    value: (Int) -> Estimate,
) : Series("tau", List(spec.slices + 1) { spec.beta * it / spec.slices }, value) {
    public fun atTau(tau: Number): Estimate {
        val slice = tau.toDouble() / spec.time.dtau()
        ensure(slice > -ON_GRID && slice < spec.slices + ON_GRID) {
            "tau must lie between 0 and beta = ${plain(spec.beta)}, not $tau"
        }
        ensure(abs(slice - slice.roundToInt()) < ON_GRID) {
            val below = floor(slice).toInt()
            "tau = $tau is not on a time slice; the nearest are ${plain(grid[below])} and ${plain(grid[below + 1])}, " +
                "which atSlice($below) and atSlice(${below + 1}) give"
        }
        return value(slice.roundToInt())
    }

    public fun atSlice(slice: Int): Estimate {
        ensure(slice in grid.indices) { "the slices run from 0 to ${spec.slices}, not to $slice" }
        return value(slice)
    }

    private companion object {
        const val ON_GRID = 1e-3
    }
}

/** A function of the bosonic frequencies ω_m = 2πm/β. */
public class MatsubaraSeries internal constructor(spec: RunSpec, value: (Int) -> Estimate) :
    Series("omega", List(spec.slices / 2 + 1) { 2 * PI * it / spec.beta }, value) {
    public fun atMatsubara(m: Int): Estimate {
        ensure(abs(m) in grid.indices) {
            "the time slices resolve Matsubara frequencies up to m = ${grid.lastIndex}, not $m; lower dtau"
        }
        return value(abs(m))
    }
}

/** What one place of a table holds, and how to make it from the values at each point in time or frequency. */
internal class ValueKind<T>(
    val timing: Timing,
    private val betweenOthers: ValueKind<T>? = null,
    val make: (RunSpec, (Int) -> Estimate) -> T,
) {
    /** For a place whose operators are, or are not, each other's conjugates. */
    fun diagonal(isDiagonal: Boolean): ValueKind<T> = betweenOthers?.takeUnless { isDiagonal } ?: this
}

internal val scalars = ValueKind(Timing.EQUAL) { _, value -> value(0) }
internal val integrals = ValueKind(Timing.INTEGRAL) { _, value -> value(0) }
internal val tauSeries = ValueKind(Timing.SLICES) { spec, value -> TauSeries(spec, fermionic = false, value = value) }
private val mixedGreenSeries =
    ValueKind(Timing.SLICES) { spec, value -> TauSeries(spec, fermionic = true, isDiagonal = false, value) }
internal val greenSeries =
    ValueKind(Timing.SLICES, mixedGreenSeries) { spec, value -> TauSeries(spec, fermionic = true, value = value) }
internal val matsubaraSeries = ValueKind(Timing.MATSUBARA, make = ::MatsubaraSeries)

/**
 * The trapezoid rule over the slices. At Δτ = 0, Gregory's corrections at both ends take its error of order Δτ² away.
 */
internal fun Reader.integrate(value: (slice: Int) -> Estimate): Estimate {
    val corrections =
        if (spec.refinement == LIMIT && spec.slices >= 2) listOf(-1.0 / 8, 1.0 / 6, -1.0 / 24) else emptyList()
    fun correction(slice: Int) =
        (corrections.getOrElse(slice) { 0.0 } + corrections.getOrElse(spec.slices - slice) { 0.0 }) * spec.time.dtau()
    return (0..spec.slices).map { value(it) * (Timing.INTEGRAL.weight(spec.time, 0, it) + correction(it)) }.sum()
}
