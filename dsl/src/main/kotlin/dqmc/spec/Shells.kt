package dqmc.spec

import dqmc.engine.internal.hopping.MeanField
import dqmc.engine.internal.linalg.Scalar
import dqmc.engine.internal.term.Term
import dqmc.engine.model.FermionModel
import kotlin.math.abs

/** The trial state's own disorder mixes levels that are closer than this. */
private const val DEGENERATE = 2e-3

/**
 * The levels that the trial state of a ground state fills. Both spins fill the same ones, so its total spin is |N↑ −
 * N↓|/2, and the projection keeps that.
 */
internal class Shells(private val model: FermionModel) {
    private val electrons = model.electrons().get()
    private val isSingle = model.layout().distinctSectors() == 1
    private val many = if (isSingle) model.electronsIn(0) else maxOf(electrons.up(), electrons.down())
    private val few = if (isSingle) many else minOf(electrons.up(), electrons.down())
    private val sites = model.layout().size()
    private val potential = model.potential()
    private val u = List(model.sites(), potential::onSite)
    private val v = potential.of(Term.Densities::class.java).maxOfOrNull { abs(it.v()) } ?: 0.0
    private val levels = MeanField.levels(model, 0, model.flavors() / 2.0)

    /** Whether the total spin is a quantum number, which the projection keeps. */
    val hasSpin: Boolean = !isSingle && potential.added.isIsotropic

    /** Twice the total spin. */
    val polarization: Int = many - few

    /** Whether the last electron of some spin has a choice of levels. */
    val isOpen: Boolean =
        listOf(many, few).any {
            it in 1..<sites && levels.values[it] - levels.values[it - 1] <= DEGENERATE * model.hoppingStrength().max()
        }

    /** Whether a theorem says that no state of a higher spin lies lower. */
    val hasLowestSpin: Boolean =
        few == 0 ||
            many == sites ||
            (v == 0.0 &&
                potential.added.isEmpty &&
                !isSingle &&
                (u.all { it <= 0 } && model.hamiltonian().hasLikeHops(true) ||
                    isOpenChain() ||
                    isBalancedAndHalfFilled()))

    /** Stoner's criterion: flipping a spin costs less in levels than it can gain in repulsion. */
    val invitesHigherSpin: Boolean =
        hasSpin &&
            !hasLowestSpin &&
            levels.values[many] - levels.values[few - 1] <= maxOf(exchange(many), exchange(few - 1))

    /** The change of N↑ that the free levels would prefer, where added terms tell the spins apart; otherwise 0. */
    val preferredFlip: Int by lazy {
        if (isSingle || potential.added.isIsotropic) return@lazy 0
        val (up, down) = levels.values to MeanField.levels(model, 1, 1.0).values
        fun cost(from: DoubleArray, filled: Int, to: DoubleArray, taken: Int) =
            if (filled == 0 || taken == sites) Double.POSITIVE_INFINITY else to[taken] - from[filled - 1]
        val costs =
            mapOf(
                1 to cost(down, electrons.down(), up, electrons.up()),
                -1 to cost(up, electrons.up(), down, electrons.down()),
            )
        costs.filterValues { it < -DEGENERATE * model.hoppingStrength().max() }.keys.firstOrNull() ?: 0
    }

    private fun exchange(level: Int): Double =
        (0..<sites).sumOf { Math.pow(levels.vectors.get(it, level, Scalar()).abs(), 4.0) } *
            (u.max().coerceAtLeast(0.0) + v)

    /** Lieb and Mattis, Phys. Rev. 125, 164. */
    private fun isOpenChain(): Boolean =
        model.bonds().withIndex().all { (b, bond) ->
            model.kinetic().magnitude(b) == 0.0 || abs(bond.from() - bond.to()) == 1
        }

    /** Lieb, Phys. Rev. Lett. 62, 1201: the spin is half the difference in size of the sublattices. */
    private fun isBalancedAndHalfFilled(): Boolean =
        many + few == sites &&
            model.symmetricMu().isPresent &&
            model.hamiltonian().sublattices().isPresent &&
            u.all { it > 0 } &&
            abs(model.hamiltonian().sublattices().get().sum()) <= polarization
}
