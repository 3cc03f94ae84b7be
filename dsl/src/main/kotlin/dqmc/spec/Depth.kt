package dqmc.spec

/** The on-site attraction (for [sign] −1) or repulsion (+1) that the field of each site stands for. */
private fun RunSpec.couplings(sign: Int): List<Double> =
    List(fermions.sites()) { site ->
        val u =
            if (model == ModelKind.HOLSTEIN) -2 * g * g / omega
            else 2 * fermions.interaction().halfFillingPotential(site)
        (sign * u).coerceAtLeast(0.0)
    }

/**
 * How firmly the field of each site holds its charge (for [sign] −1) or its spin (+1) over the whole of β: βU²/(|U| +
 * Σ_j |t_ij|).
 */
internal fun RunSpec.depths(sign: Int): List<Double> =
    couplings(sign).zip(fermions.hoppingStrength().asList()) { u, hopping ->
        if (u == 0.0) 0.0 else beta * u * u / (u + hopping)
    }

private const val FROZEN_RATIO = 1.25
private const val FROZEN_DEPTH = 55

/** The sites that hold it so firmly that even an exchange at equal times rests on rare paths. */
internal fun RunSpec.frozenSites(sign: Int): Set<Int> {
    if (model == ModelKind.ISING) return emptySet()
    val (couplings, depths) = couplings(sign) to depths(sign)
    val hopping = fermions.hoppingStrength()
    return hopping.indices
        .filter {
            (sign > 0 && fermions.interaction().isLocalSpin(it)) ||
                (couplings[it] > FROZEN_RATIO * hopping[it] && depths[it] > FROZEN_DEPTH)
        }
        .toSet()
}
