package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec

/** An average over the sites, whose single values are there too. */
public class SiteAverage
internal constructor(recipe: Recipe<Estimate>, public val bySite: Observable<SiteTable<Estimate>>) :
    Observable<Estimate>(recipe) {
    override val variants: List<Observable<*>> = listOf(bySite)
}

/** Σ_i weight(i) (up · n↑ + down · n↓ + both · n↑n↓) over the given sites. */
internal class OnSite(val up: Double, val down: Double, val both: Double) {
    fun sum(reader: Reader, weight: (Int) -> Double): Estimate {
        val sites = reader.sites
        val factors = doubleArrayOf(up, down, both)
        return reader
            .channel(Measurement(QuantitySpec.SiteOccupations))
            .sum(DoubleArray(3 * sites) { factors[it / sites] * weight(it % sites) })
    }

    /** The average, where the numbers of electrons or the symmetry between the spins decide it. */
    private fun fixed(reader: Reader): Double? {
        val electrons = reader.model.electrons().orElse(null)
        return when {
            both != 0.0 -> null
            electrons != null && (up == down || !reader.spec.system.mixesSpins) ->
                (up * electrons.up() + down * electrons.down()) * reader.spec.flavors / 2 / reader.sites
            else -> 0.0.takeIf { up == -down && reader.model.hasSpinMirror() }
        }
    }

    /** Only the charge and the pairs mean the same for any number of flavors. */
    private fun checkFlavors(reader: Reader) =
        ensure(reader.spec.flavors == 2 || this == CHARGE || this == PAIRS) {
            "${reader.observable} needs two spins, but flavors = ${reader.spec.flavors}"
        }

    fun observable(name: String, definition: String, classicalColumn: Int? = null): SiteAverage =
        SiteAverage(
            Recipe(name, definition) {
                checkFlavors(this)
                if (spec.isClassical && classicalColumn != null) column(classicalColumn)
                else sum(this) { 1.0 / sites }.let { measured -> fixed(this)?.let(Estimate::exact) ?: measured }
            },
            Observable(
                Recipe("$name.bySite", "$definition, on each site") {
                    checkFlavors(this)
                    channel(Measurement(QuantitySpec.SiteOccupations))
                    SiteTable(this, scalars) { site, _ -> sum(this) { if (it == site) 1.0 else 0.0 } }
                }
            ),
        )

    companion object {
        val CHARGE: OnSite = OnSite(1.0, 1.0, 0.0)
        val PAIRS: OnSite = OnSite(0.0, 0.0, 1.0)
        val MOMENT: OnSite = OnSite(1.0, -1.0, 0.0)
    }
}
