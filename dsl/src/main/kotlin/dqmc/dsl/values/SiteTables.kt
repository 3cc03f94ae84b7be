package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.spec.QuantitySpec

/** Values by the number of a site. */
public class SiteTable<out T>
internal constructor(
    reader: Reader,
    private val values: ValueKind<T>,
    private val quantity: QuantitySpec? = null,
    private val value: (site: Int, point: Int) -> Estimate,
) : Table<T>(reader) {
    override val axes: List<String> = listOf("site")
    override val shape: List<Int> = listOf(reader.sites)
    override val entries: List<Entry<T>> by lazy { List(reader.sites) { Entry(listOf(it.toDouble())) { at(it) } } }

    public fun at(site: Int): T {
        reader.checkSite(site)
        return values.make(reader.spec, Place(quantity) { point -> value(site, point) }).withSymbol {
            symbol("$site", it)
        }
    }

    override val variable: String = "i"

    override fun combined(name: String, factor: Double, other: Table<*>?, otherFactor: Double): SiteTable<T> =
        SiteTable(
            reader.renamed(name),
            values,
            quantity,
            linear(value, factor, (other as SiteTable<*>?)?.value, otherFactor),
        )
}

/** Values by the numbers of two sites. */
public class PairTable internal constructor(reader: Reader, private val value: (i: Int, j: Int) -> Estimate) :
    Table<Estimate>(reader) {
    override val axes: List<String> = listOf("i", "j")
    override val shape: List<Int> = listOf(reader.sites, reader.sites)
    override val entries: List<Entry<Estimate>> by lazy {
        indices(shape).map { (i, j) -> Entry(listOf(i.toDouble(), j.toDouble())) { at(i, j) } }
    }

    public fun at(i: Int, j: Int): Estimate {
        listOf(i, j).forEach(reader::checkSite)
        return value(i, j).withSymbol { symbol("$i,$j") }
    }

    override val variable: String = "i,j"

    override fun combined(name: String, factor: Double, other: Table<*>?, otherFactor: Double): PairTable =
        PairTable(reader.renamed(name), linear(value, factor, (other as PairTable?)?.value, otherFactor))
}

private fun linear(
    first: (Int, Int) -> Estimate,
    factor: Double,
    second: ((Int, Int) -> Estimate)?,
    secondFactor: Double,
): (Int, Int) -> Estimate = { i, j ->
    listOfNotNull(first(i, j) * factor, second?.let { it(i, j) * secondFactor }).sum()
}

private fun Reader.checkSite(site: Int) =
    ensure(site in 0..<sites) { "the sites run from 0 to ${sites - 1}, not to $site" }
