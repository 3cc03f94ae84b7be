package dqmc.spec

import dqmc.text.plain

/** As in `hubbard 4x4 (U = 4, mu = 2, beta = 10)`. */
internal fun RunSpec.title(): String {
    val ensemble =
        electrons?.let { electronsText() } ?: filling?.let { "filling = ${plain(it)}" } ?: "mu = ${plain(mu)}"
    val settings =
        listOfNotNull(
            couplings["U"].takeIf { it != 0.0 }?.let { "U = ${plain(it)}" },
            lattice.twist.takeIf { it.isNotEmpty() }?.joinToString(", ", "twist(", ")") { plain(it, 3) },
            "fluxQuanta = $fluxQuanta".takeIf { fluxQuanta != 0 },
            refinement?.takeIf { it != LIMIT }?.let { "dtau = ${plain(dtau, 3)}" },
            "flavors = $flavors".takeIf { flavors != 2 },
            "added terms".takeIf { added != null },
            ensemble.takeUnless { isClassical },
            if (electrons == null) "beta = ${plain(beta)}" else "projection = ${plain(beta / 2)}",
        )
    val step = replicas?.run { ", step ${step + 1} of $steps of renyiEntropy(${sitesText(sites)})" }.orEmpty()
    return "$model ${lattice.shape} (${settings.joinToString()})$step"
}

internal fun RunSpec.electronsText(): String =
    if (polarization == null) "$electrons electrons"
    else fermions.electrons().get().let { "${it.up()} up and ${it.down()} down electrons" }
