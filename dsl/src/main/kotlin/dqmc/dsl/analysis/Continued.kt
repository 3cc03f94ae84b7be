package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.Interpolation
import dqmc.analysis.spectrum.Continuation
import dqmc.analysis.spectrum.Spectrum
import dqmc.analysis.spectrum.SumRule
import dqmc.spec.QuantitySpec
import dqmc.spec.strongestCoupling
import kotlin.math.PI
import kotlin.math.abs

/** Chooses the kernel for a function of τ, and the sum rules that its spectrum must keep. */
internal class Continued(private val series: TauSeries) {
    private val spec = series.spec
    private val quantity = series.place.quantity
    private val tau = series.grid.toDoubleArray()
    private val beta = if (spec.electrons == null) spec.beta else Double.POSITIVE_INFINITY

    private val changesCharge =
        series.fermionic ||
            quantity is QuantitySpec.Pairs ||
            (quantity as? QuantitySpec.Operators)?.later?.factors.orEmpty().any { codes ->
                2 * codes.count { it % 2 == 1 } != codes.size
            }

    init {
        ensure(series.place.isDiagonal) {
            "between different sites or orbitals the spectrum has both signs, which maximum entropy cannot find; " +
                "continue a table at a momentum, or at the displacement 0"
        }
    }

    /** A frequency beyond all weight. */
    val reach: Double
        get() {
            val model = spec.fermions
            val levels =
                (0..<model.sites()).maxOf { abs(model.potential().onSite(it)) + abs(model.potential().level(it)) }
            val ofElectron = 2 * model.hoppingStrength().max() + levels + abs(spec.zeeman) + 2
            return when {
                series.fermionic -> ofElectron
                quantity is QuantitySpec.PhononPairs ->
                    minOf(ofElectron, 4 * spec.couplings["omega"]) + 2 * spec.couplings["omega"]
                else ->
                    1.25 * ofElectron +
                        (if (spec.added == null && !spec.hasLocalSpins) 0.0 else 2 * spec.strongestCoupling()) +
                        (if (changesCharge) model.hoppingStrength().max() else 0.0)
            }
        }

    fun spectrum(continuation: Continuation): Spectrum {
        val hole = series.hole
        val spectrum =
            when {
                spec.electrons != null ->
                    continuation.groundState(
                        tau,
                        series.estimates,
                        hole?.estimates.orEmpty(),
                        changesCharge && !spec.isPinnedAtHalf,
                    )
                series.fermionic -> continuation.fermionic(tau, series.estimates, beta)
                else -> continuation.bosonic(tau, series.estimates, beta)
            }
        val end = if (spec.electrons == null && series.fermionic) series.estimates.last() else hole?.atSlice(0)
        val weight = listOfNotNull(series.atSlice(0), end).sum()
        return spectrum.obeying(
            listOfNotNull(
                SumRule("weight", spectrum.moment { 1.0 }, weight, 0.01 * abs(weight.mean) + ROUNDING),
                series.place.firstMoment?.invoke()?.let {
                    SumRule("first moment", spectrum.moment { omega -> omega }, it, tolerance(it))
                },
            )
        )
    }

    /** [kineticEnergy] is Kx. What the f-sum lacks lies in a δ function at ω = 0, which no continuation can show. */
    fun conductivity(continuation: Continuation, kineticEnergy: Estimate): Spectrum {
        val spectrum = continuation.conductivity(tau, series.estimates, beta)
        val found = spectrum.moment { 1 / PI }
        val static = Estimate.weightedSum(series.estimates, Interpolation(tau, 6).integral(0, tau.lastIndex) { 1.0 })
        val lack = -kineticEnergy.mean - found
        return spectrum.obeying(
            listOfNotNull(
                SumRule("weight / pi", found, static, tolerance(static)).takeIf { spec.electrons == null },
                SumRule(
                    "f-sum (-Kx; what it lacks is a peak without width at omega = 0)",
                    found,
                    -kineticEnergy,
                    maxOf(lack, tolerance(kineticEnergy)),
                ),
            )
        )
    }

    /** The time step spoils a rule that weighs high frequencies. */
    private fun tolerance(expected: Estimate) = abs(expected.mean) * (0.05 + spec.dtau * spec.dtau * reach) + ROUNDING

    private companion object {
        const val ROUNDING = 1e-4
    }
}
