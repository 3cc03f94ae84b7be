package dqmc.spec

import dqmc.engine.observable.Grouping
import dqmc.engine.observable.SiteCorrelation.Kind

/**
 * Whether a quantity moves what the flux sees from one site to another: the charge, or with opposite phases the spin.
 */
internal fun RunSpec.dependsOnGauge(quantity: QuantitySpec): Boolean =
    fluxQuanta != 0 &&
        when (quantity) {
            is QuantitySpec.Sites ->
                quantity.grouping != Grouping.SITE &&
                    (quantity.kind in setOf(Kind.GREEN_UP, Kind.GREEN_DOWN) ||
                        quantity.kind == Kind.SPIN_X && oppositePhases)
            is QuantitySpec.Pairs ->
                !oppositePhases || quantity.build().terms(lattice.built).any { it.up() != it.down() }
            is QuantitySpec.Operators -> {
                val earlier = quantity.earlier?.factors ?: listOf(emptyList())
                quantity.later.factors.any { later -> earlier.any { !isNeutral(later + it) } }
            }
            else -> false
        }

/** The factors are coded as in [OperatorSpec]. */
private fun RunSpec.isNeutral(factors: List<Int>): Boolean =
    factors
        .groupBy { it / 4 }
        .values
        .all { site ->
            site.sumOf { (2 * (it % 2) - 1) * fermions.kinetic().phases.direction(it / 2 % 2) } == 0
        }
