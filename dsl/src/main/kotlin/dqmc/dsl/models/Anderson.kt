package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.spec.RunSpec

/** The Hubbard model with U on one site, the impurity. The rest of the lattice is its bath. */
public class AndersonBuilder internal constructor() : HubbardBuilder() {
    private val siteSetting = Setting.count(0, "0")
    private val energySetting = Setting.finite("-2")
    private val hybridizationSetting = Setting.finite("0.5")

    /** 0 by default. */
    public var impuritySite: Number by siteSetting

    /** The impurity's level; by default −U/2, which is particle-hole symmetric. */
    public var impurityEnergy: Number by energySetting

    /** The hopping between the impurity and its nearest neighbors; t by default. */
    public var hybridization: Number by hybridizationSetting

    override fun withInteraction(spec: RunSpec): RunSpec {
        val hubbard = super.withInteraction(spec)
        val lattice = spec.lattice.built
        val site = siteSetting.int ?: 0
        ensure(site < lattice.sites()) {
            "impuritySite must be from 0 to ${lattice.sites() - 1} on this lattice, not $site"
        }
        ensure(hubbard.couplings.isUniform) { "anderson puts U on the impurity alone; for siteU, use hubbard" }
        val u = hubbard.couplings["U"]
        val level = energySetting.double ?: (-u * (spec.flavors - 1) / 2)
        fun hybridized(amplitudes: List<Double>, v: Double) =
            amplitudes.zip(lattice.bonds()) { t, bond ->
                if (site in listOf(bond.from(), bond.to()) && !lattice.link(bond).second()) v else t
            }
        return hubbard.copy(
            couplings =
                hubbard.couplings.with(
                    "U" to null,
                    "siteU" to List(lattice.sites()) { if (it == site) u else 0.0 },
                    "impurity" to site,
                ),
            siteEnergy = List(lattice.sites()) { (spec.siteEnergy?.get(it) ?: 0.0) + if (it == site) level else 0.0 },
            hopping = hybridizationSetting.double?.let { hybridized(spec.amplitudes(), it) } ?: spec.hopping,
            imaginaryHopping =
                spec.imaginaryHopping?.let { if (hybridizationSetting.value == null) it else hybridized(it, 0.0) },
        )
    }

    /** The Fermi level is the bath's, whatever the impurity's level. */
    override val defaultMu: Double = 0.0
}

internal object AndersonType : ModelType by HubbardType {
    override val couplings: List<String> = HubbardType.couplings + "impurity"

    private fun site(spec: RunSpec) = checkNotNull(spec.couplings.index("impurity"))

    /** That of the bath. */
    override fun halfFillingShift(spec: RunSpec): Double = 0.0

    override fun parameters(spec: RunSpec): Map<String, Double> {
        val site = site(spec)
        val bond = spec.fermions.bonds().indexOfFirst { site == it.from() || site == it.to() }
        return mapOf(
            "U" to spec.onSite[site],
            "V" to spec.couplings["V"],
            "impurityEnergy" to spec.levels[site],
            "hybridization" to if (bond < 0) 0.0 else spec.fermions.hopping(bond),
        )
    }

    override fun remarks(spec: RunSpec): List<String> = listOf("impuritySite = ${site(spec)}")

    override fun shown(spec: RunSpec): List<Observable<*>> = listOf(impurityDensity)
}

/** Starts a simulation of an Anderson impurity, and returns at once. */
public fun anderson(settings: AndersonBuilder.() -> Unit): Run = AndersonBuilder().apply(settings).start()

private fun <T> onImpurity(name: String, definition: String, table: Observable<SiteTable<T>>) =
    Observable(
        Recipe(name, definition) {
            read(table)
                .at(spec.couplings.index("impurity") ?: fail("$name is an observable of anderson; here, use $table"))
        }
    )

public val impurityDensity: Observable<Estimate> by lazy {
    onImpurity("impurityDensity", "<n> on the impurity", density.bySite)
}

public val impurityGreen: Observable<TauSeries> by lazy {
    onImpurity("impurityGreen", "<d(tau) d+(0)>, averaged over spin", green.bySite)
}

public val impuritySusceptibility: Observable<Estimate> by lazy {
    onImpurity(
        "impuritySusceptibility",
        "the integral over tau of <S(tau) . S(0)> on the impurity",
        spinSusceptibility.bySite,
    )
}
