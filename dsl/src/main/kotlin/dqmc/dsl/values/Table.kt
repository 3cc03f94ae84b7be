package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Figure
import dqmc.engine.lattice.Point
import dqmc.text.plain
import org.jetbrains.kotlinx.multik.api.mk
import org.jetbrains.kotlinx.multik.api.ndarray
import org.jetbrains.kotlinx.multik.ndarray.data.DN
import org.jetbrains.kotlinx.multik.ndarray.data.NDArray

/** An observable with a value, or a [Series] of them, at each momentum, displacement or site. */
public abstract class Table<out T> internal constructor(internal val reader: Reader) {
    internal class Entry<out T>(val place: List<Double>, val value: () -> T)

    internal abstract val axes: List<String>
    internal abstract val shape: List<Int>

    /** With the last axis fastest. */
    internal abstract val entries: List<Entry<T>>

    /** Indexed by x, y, z (or by site), and then by slice or frequency for a series. */
    public val mean: NDArray<Double, DN>
        get() = array { it.mean }

    public val error: NDArray<Double, DN>
        get() = array { it.error }

    private fun array(part: (Estimate) -> Double): NDArray<Double, DN> {
        val values =
            entries.map { it.value() }.map { (it as? Series)?.estimates?.map(part) ?: listOf(part(it as Estimate)) }
        val extent = if (entries.first().value() is Series) shape + values.first().size else shape
        return mk.ndarray(values.flatten(), extent.toIntArray(), DN(extent.size))
    }

    internal open fun describe(place: List<Double>): String = place.joinToString(", ", "(", ")") { plain(it) }

    /** One row for each estimate, with its place. */
    public fun toGrid(): Grid {
        val series = entries.first().value() as? Series
        val rows = entries.flatMap { entry ->
            when (val value = entry.value()) {
                is Series -> value.grid.zip(value.estimates) { x, y -> entry.place + x + y }
                else -> listOf(entry.place + value)
            }
        }
        return Grid(axes + listOfNotNull(series?.axis) + reader.observable, rows)
    }

    /**
     * A color map in two dimensions, and points with error bars in one. Three show the plane that holds the largest
     * value.
     */
    public fun plot(): Figure = TablePlots.of(this)

    override fun toString(): String = toGrid().toString()
}

/**
 * Values by momentum. The arrays run over q = 2πn/L from n = 0; along an antiperiodic direction, k has n + ½, and a
 * twist adds θ/2π.
 */
public class MomentumTable<out T>
internal constructor(
    reader: Reader,
    private val values: ValueKind<T>,
    private val channel: Channel,
    internal val geometry: Geometry,
    private val orbitals: Pair<Int, Int>? = null,
) : Table<T>(reader) {
    private val rungs = geometry.rungMomenta
    override val axes: List<String> =
        listOf("qx", "qy", "qz").take(if (rungs.isEmpty()) reader.lattice.dimension() else geometry.extent)
    override val shape: List<Int> = reader.spec.lattice.lengths + listOfNotNull(rungs.size.takeIf { it > 0 })
    override val entries: List<Entry<T>> by lazy {
        geometry.zone.momenta
            .flatMap { q -> rungs.map(q::plus).ifEmpty { listOf(q) } }
            .map { q -> Entry(axes.indices.map(q::along)) { at(q) } }
    }

    /** At a Cartesian momentum of the lattice; along an open direction, at any. */
    public fun at(vararg q: Number): T = at(geometry.zone.find(q.map { it.toDouble() }, geometry.extent))

    internal fun at(q: Point): T {
        val weights = geometry.fourierWeights(q, orbitals)
        return values.diagonal(orbitals?.first == orbitals?.second).make(reader.spec) { point ->
            channel.sum(weights, point)
        }
    }

    /** The correlation between two orbitals, normalized by the number of cells. */
    public fun orbitals(a: Int, b: Int): MomentumTable<T> =
        MomentumTable(reader, values, channel, geometry, geometry.checked(a, b))

    override fun describe(place: List<Double>): String = Zone.describe(place)
}

/** Values by displacement in cells, averaged over the pairs of sites that have it. The arrays run from 0 to L − 1. */
public class DisplacementTable<out T>
internal constructor(
    reader: Reader,
    private val values: ValueKind<T>,
    private val channel: Channel,
    private val geometry: Geometry,
    private val orbitals: Pair<Int, Int>? = null,
) : Table<T>(reader) {
    override val axes: List<String> = listOf("x", "y", "z").take(reader.lattice.dimension())
    override val shape: List<Int> = reader.spec.lattice.lengths
    override val entries: List<Entry<T>> by lazy {
        indices(shape).map { r -> Entry(r.map { it.toDouble() }) { at(r) } }
    }

    public fun at(vararg displacement: Int): T = at(displacement.toList())

    private fun at(displacement: List<Int>): T {
        val weights = geometry.averagingWeights(displacement, orbitals)
        return values.diagonal(geometry.isLocal(weights.real)).make(reader.spec) { point ->
            channel.sum(weights, point)
        }
    }

    /** From orbital [a] to orbital [b]. Without this, each orbital is paired with itself. */
    public fun orbitals(a: Int, b: Int): DisplacementTable<T> =
        DisplacementTable(reader, values, channel, geometry, geometry.checked(a, b))
}

/** Values by the number of a site. */
public class SiteTable<out T>
internal constructor(
    reader: Reader,
    private val values: ValueKind<T>,
    private val value: (site: Int, point: Int) -> Estimate,
) : Table<T>(reader) {
    override val axes: List<String> = listOf("site")
    override val shape: List<Int> = listOf(reader.sites)
    override val entries: List<Entry<T>> by lazy { List(reader.sites) { Entry(listOf(it.toDouble())) { at(it) } } }

    public fun at(site: Int): T {
        reader.checkSite(site)
        return values.make(reader.spec) { point -> value(site, point) }
    }
}

/** Values by the numbers of two sites. */
public class PairTable internal constructor(reader: Reader, private val channel: Channel) : Table<Estimate>(reader) {
    override val axes: List<String> = listOf("i", "j")
    override val shape: List<Int> = listOf(reader.sites, reader.sites)
    override val entries: List<Entry<Estimate>> by lazy {
        indices(shape).map { (i, j) -> Entry(listOf(i.toDouble(), j.toDouble())) { at(i, j) } }
    }

    public fun at(i: Int, j: Int): Estimate {
        listOf(i, j).forEach(reader::checkSite)
        return channel.entry(i * reader.sites + j)
    }
}

private fun Reader.checkSite(site: Int) =
    ensure(site in 0..<sites) { "the sites run from 0 to ${sites - 1}, not to $site" }
