package dqmc.spec

import dqmc.text.plain

/** As in `hubbard 4x4 (U = 4, mu = 2, beta = 10)`. */
internal fun RunSpec.title(showsTemperature: Boolean = false): String {
    val ensemble =
        electrons?.let { electronsText() } ?: filling?.let { "filling = ${plain(it)}" } ?: "mu = ${plain(mu)}"
    val settings =
        listOfNotNull(
            couplings["U"].takeIf { it != 0.0 }?.let { "U = ${plain(it)}" },
            mapOf(
                    "tPrime" to tPrime,
                    "V" to couplings["V"],
                    "g" to couplings["g"],
                    "zeeman" to zeeman,
                    "spinOrbit" to spinOrbit,
                )
                .filterValues { it != 0.0 }
                .entries
                .joinToString { "${it.key} = ${plain(it.value)}" }
                .ifEmpty { null },
            disorder?.let { "realization = ${it.realization}" },
            lattice.twist.takeIf { it.isNotEmpty() }?.joinToString(", ", "twist(", ")") { plain(it, 3) },
            "fluxQuanta = $fluxQuanta".takeIf { fluxQuanta != 0 },
            refinement?.takeIf { it != LIMIT }?.let { "dtau = ${plain(dtau, 3)}" },
            "flavors = $flavors".takeIf { flavors != 2 },
            "added terms".takeIf { added != null },
            ensemble.takeUnless { isClassical },
            when {
                electrons != null -> "projection = ${plain(beta / 2)}"
                hottest != null -> "T = ${plain(1 / beta)} to ${plain(hottest)}"
                showsTemperature -> "T = ${plain(1 / beta)}"
                else -> "beta = ${plain(beta)}"
            },
            "seed = $seed".takeIf { seed != DEFAULT_SEED },
        )
    val step = replicas?.run { ", step ${step + 1} of $steps of renyiEntropy(${sitesText(sites)})" }.orEmpty()
    return "$name ${lattice.shape} (${settings.joinToString()})$step"
}

internal fun RunSpec.electronsText(): String =
    if (polarization == null) "$electrons electrons"
    else fermions.electrons().get().let { "${it.up()} up and ${it.down()} down electrons" }
