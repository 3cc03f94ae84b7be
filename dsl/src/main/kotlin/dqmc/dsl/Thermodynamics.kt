package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.IsingSimulation
import dqmc.engine.lattice.Displacements
import dqmc.engine.lattice.Point
import dqmc.engine.observable.Grouping
import dqmc.engine.observable.SiteCorrelation
import dqmc.spec.Measurement
import dqmc.spec.ModelKind
import dqmc.spec.QuantitySpec

/** An average over the sites, whose single values are there too. */
public class SiteAverage
internal constructor(recipe: Recipe<Estimate>, public val bySite: Observable<SiteTable<Estimate>>) :
    Observable<Estimate>(recipe)

/** Σ_i weight(i) (up · n↑ + down · n↓ + both · n↑n↓) over the given sites. */
private class OnSite(val up: Double, val down: Double, val both: Double) {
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
            electrons != null -> (up * electrons.up() + down * electrons.down()) / reader.sites
            else -> 0.0.takeIf { up == -down && reader.spec.zeeman == 0.0 }
        }
    }

    fun observable(name: String, definition: String, classicalColumn: Int? = null): SiteAverage =
        SiteAverage(
            Recipe(name, definition) {
                if (spec.model == ModelKind.ISING && classicalColumn != null) column(classicalColumn)
                else sum(this) { 1.0 / sites }.let { measured -> fixed(this)?.let(Estimate::exact) ?: measured }
            },
            Observable(
                Recipe("$name.bySite", "$definition, on each site") {
                    channel(Measurement(QuantitySpec.SiteOccupations))
                    SiteTable(this, scalars) { site, _ -> sum(this) { if (it == site) 1.0 else 0.0 } }
                }
            ),
        )
}

private val charge = OnSite(1.0, 1.0, 0.0)
private val pairs = OnSite(0.0, 0.0, 1.0)
private val moment = OnSite(1.0, -1.0, 0.0)

public val averageSign: Observable<Estimate> = Observable(Recipe("averageSign", "<sign>") { sign })

public val density: SiteAverage = charge.observable("density", "<n_up + n_down>")

public val doubleOccupancy: SiteAverage = pairs.observable("doubleOccupancy", "<n_up n_down>")

public val magnetization: SiteAverage =
    moment.observable("magnetization", "<n_up - n_down>; for ising, <|m|>", IsingSimulation.MAGNETIZATION)

public val localMoment: SiteAverage =
    OnSite(3.0, 3.0, -6.0).observable("localMoment", "<m.m> with m = 2S, which is 3 (n - 2d)")

public fun localMoment(axis: Axis): SiteAverage =
    OnSite(1.0, 1.0, -2.0).observable("localMoment($axis)", "one component of <m.m>, which is n - 2d")

internal fun Reader.hoppingEnergy(weight: (Point) -> Double): Estimate {
    val cell = lattice.unitCell()
    return channel(Measurement(QuantitySpec.Bonds)).sum(cell.links().map { weight(cell.span(it)) }.toDoubleArray())
}

public val kineticEnergy: Observable<Estimate> =
    Observable(Recipe("kineticEnergy", "<K> / N") { hoppingEnergy { 1.0 } })

public fun kineticEnergy(axis: Axis): Observable<Estimate> =
    Observable(
        Recipe("kineticEnergy($axis)", "<K> / N, each bond weighted by the square of its extent along the axis") {
            hoppingEnergy { it.along(axis.ordinal) * it.along(axis.ordinal) }
        }
    )

/** The energy, for each site, of what is not on-site and electronic. */
private fun Reader.otherInteractions(): Estimate =
    when {
        spec.model == ModelKind.KONDO -> read(kondoSinglet) * spec.j
        spec.model == ModelKind.HOLSTEIN -> read(phononNumber) * spec.omega + read(couplingEnergy)
        spec.v != 0.0 -> {
            // (n_i − 1)(n_j − 1) = n_i n_j − n_i − n_j + 1, and a class of displacements holds the bonds of one link.
            val bonds = lattice.nearestBonds()
            val classes = Displacements(lattice, lattice.orbitals())
            val weights = DoubleArray(classes.size())
            bonds.forEach { bond ->
                classes.index(bond.from(), bond.to()).let { weights[it] += 1.0 / classes.pairs(it) }
            }
            val ends = bonds.flatMap { listOf(it.from(), it.to()) }.groupingBy { it }.eachCount()
            (chargePairs().sum(weights) + (bonds.size - charge.sum(this) { ends[it]?.toDouble() ?: 0.0 }) / sites) *
                spec.v
        }
        else -> Estimate.exact(0.0)
    }

private fun Reader.chargePairs() =
    channel(Measurement(QuantitySpec.Sites(SiteCorrelation.Kind.CHARGE, Grouping.DISPLACEMENT)))

public val potentialEnergy: Observable<Estimate> =
    Observable(
        Recipe("potentialEnergy", "energy - kineticEnergy: the interaction, the site energies and the field") {
            val interaction = pairs.sum(this) { spec.siteU?.get(it) ?: spec.u }
            (interaction + charge.sum(this) { model.siteEnergy(it) } - moment.sum(this) { spec.zeeman }) / sites +
                otherInteractions()
        }
    )

public val energy: Observable<Estimate> =
    Observable(
        Recipe("energy", "<H + mu N> / N: no mu term, and no shift of n by 1/2") {
            if (spec.model == ModelKind.ISING) column(IsingSimulation.ENERGY)
            else read(kineticEnergy) + read(potentialEnergy)
        }
    )

/** Below this density, rounding in G is larger than the fluctuations of the particle number. */
private const val EMPTY_BAND = 1e-9

public val compressibility: Observable<Estimate> =
    Observable(
        Recipe("compressibility", "(dn/dmu) / n^2 = beta Var(total n) / (N n^2)") {
            ensure(spec.electrons == null) {
                "groundState does not support compressibility: its number of electrons is fixed"
            }
            val square = chargePairs().total()
            val n = read(density)
            ensure(kotlin.math.abs(n.mean) > EMPTY_BAND) {
                "compressibility divides by the density, which is zero to rounding; raise mu"
            }
            (square / n.pow(2) - sites) * spec.beta
        }
    )

internal fun <T> Reader.read(observable: Observable<T>): T = observable.recipe.read(this)
