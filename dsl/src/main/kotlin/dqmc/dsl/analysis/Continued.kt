package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.Interpolation
import dqmc.analysis.spectrum.Continuation
import dqmc.analysis.spectrum.Spectrum
import dqmc.analysis.spectrum.SumRule
import dqmc.engine.internal.hopping.MeanField
import dqmc.engine.lattice.Boundary
import dqmc.spec.QuantitySpec
import dqmc.spec.strongestCoupling
import kotlin.math.PI
import kotlin.math.abs

private const val MARGIN = 2
private const val ROUNDING = 1e-4
private const val DECAYED = 0.02
private const val ANY = Double.POSITIVE_INFINITY

/** Chooses the kernel for a function of τ, and the sum rules that its spectrum must keep. */
internal class Continued(private val series: TauSeries) {
    private val spec = series.spec
    private val quantity = series.place.quantity
    private val tau = series.grid.toDoubleArray()
    private val beta = if (spec.ground == null) spec.beta else Double.POSITIVE_INFINITY

    val isFermionic: Boolean = series.fermionic

    private val changesCharge = series.changesCharge

    init {
        ensure(series.place.isDiagonal) {
            "between different sites or orbitals the spectrum has both signs, which maximum entropy cannot find; " +
                "continue a table at a momentum, or at the displacement 0"
        }
    }

    /** A frequency beyond all weight. */
    val reach: Double by lazy {
        val model = spec.fermions
        val levels = (0..<model.sites()).maxOf { abs(model.potential().onSite(it)) + abs(model.potential().level(it)) }
        val band = model.hoppingStrength().max()
        val (lowest, highest) = meanFieldRange()
        val farthest = maxOf(-lowest, highest)
        val ofElectron = 2 * band + levels + abs(spec.system.zeeman) + MARGIN
        when {
            series.fermionic -> maxOf(ofElectron, farthest + band + MARGIN)
            quantity is QuantitySpec.PhononPairs ->
                minOf(ofElectron, 4 * spec.couplings["omega"]) + 2 * spec.couplings["omega"]
            else ->
                maxOf(
                    ofElectron +
                        (if (spec.system.added == null && !spec.system.hasLocalSpins) 0.0
                        else 2 * spec.strongestCoupling()) +
                        (if (changesCharge) band else 0.0),
                    (if (changesCharge) 2 * farthest else highest - lowest) + MARGIN,
                )
        }
    }

    /** The energies from μ of an electron with every one-body term, among empty and among full sites. */
    private fun meanFieldRange(): Pair<Double, Double> {
        val model = spec.fermions
        val mu = if (spec.filling == null) spec.mu else MeanField.chemicalPotential(model, spec.beta, spec.filling)
        val energies =
            (0..<model.layout().distinctSectors()).flatMap { sector ->
                listOf(0, spec.flavors).flatMap { MeanField.levels(model, sector, it.toDouble()).values.asList() }
            }
        return energies.min() - mu to energies.max() - mu
    }

    fun spectrum(continuation: Continuation): Spectrum {
        val hole = series.hole
        val spectrum =
            when {
                spec.ground != null ->
                    continuation.groundState(
                        tau,
                        series.estimates,
                        hole?.estimates.orEmpty(),
                        changesCharge && !spec.isPinnedAtHalf,
                    )
                series.fermionic -> continuation.fermionic(tau, series.estimates, beta)
                else -> continuation.bosonic(tau, series.estimates, beta)
            }
        val end = if (spec.ground == null && series.fermionic) series.estimates.last() else hole?.atSlice(0)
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

    /** [kineticEnergy] is Kx. On a lattice that closes, the f-sum also holds a δ function at ω = 0, of either sign. */
    fun conductivity(continuation: Continuation, kineticEnergy: Estimate): Spectrum {
        val spectrum = continuation.conductivity(tau, series.estimates, beta)
        val found = spectrum.moment { 1 / PI }
        val static = Estimate.weightedSum(series.estimates, Interpolation(tau, 6).integral(0, tau.lastIndex) { 1.0 })
        // A ground state has only one of the two ends.
        val whole =
            if (spec.ground == null) static
            else (static * 2).takeIf { series.estimates.last().mean < DECAYED * series.atSlice(0).mean }
        val isOpen = spec.lattice.boundaries.first() == Boundary.OPEN
        return spectrum.obeying(
            listOfNotNull(
                whole?.let { SumRule("weight / pi", found, it, tolerance(it)) },
                if (isOpen) SumRule("f-sum", found, -kineticEnergy, tolerance(kineticEnergy))
                else SumRule("f-sum without the stiffness at omega = 0", found, -kineticEnergy, ANY),
            )
        )
    }

    /** The time step spoils a rule that weighs high frequencies. */
    private fun tolerance(expected: Estimate) = abs(expected.mean) * (0.05 + spec.dtau * spec.dtau * reach) + ROUNDING
}
