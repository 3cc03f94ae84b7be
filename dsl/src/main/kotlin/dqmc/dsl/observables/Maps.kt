package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.internal.estimator.OperatorTable
import dqmc.engine.lattice.Displacements
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.Operator
import dqmc.engine.model.TermOperators
import dqmc.spec.MapKind
import dqmc.spec.Measurement
import dqmc.spec.OperatorSpec
import dqmc.spec.QuantitySpec
import dqmc.spec.RunSpec
import dqmc.spec.SystemSpec
import dqmc.spec.hasPhases
import dqmc.spec.movesCharge
import dqmc.text.oneLine
import java.util.concurrent.ConcurrentHashMap

/** The products of a cumulant double with each factor. */
private const val MOST_FACTORS = 8

/** So many entries of an averaged map are made at every site, to see that they only move. */
private const val SAMPLED_ENTRIES = 8

/** The connected part of a product, as an entry of a map. */
public class Connected internal constructor(internal val factors: List<Operator>) {
    init {
        ensure(factors.size in 1..MOST_FACTORS) {
            "connected takes from 1 to $MOST_FACTORS factors, not ${factors.size}"
        }
        ensure(factors.all { factor -> factor.terms().all { it.factors().size % 2 == 0 } }) {
            "each factor of connected needs an even number of fermion operators, as n(i) or hop(i, j) has"
        }
    }
}

/** A table of the user's own operators. */
internal class MapObservable<T>(name: String, over: Places<T>, on: (RunSpec) -> QuantitySpec.OperatorMap) :
    Observable<T>(
        name,
        "the expectation values of operators, over $over",
        isLinear = true,
        recipe = {
            ensure(!spec.isClassical) { "$observable is an observable of electrons, not of ${spec.system.model.name}" }
            over.table(this, MapValues(this, on(spec)))
        },
    )

/** The entries of a map, from the averages of its operators. */
internal class MapValues(private val reader: Reader, val map: QuantitySpec.OperatorMap) {
    init {
        ensure(!map.build().averaged || !reader.spec.hasPhases || !reader.spec.movesCharge(map)) {
            "${reader.observable} moves electrons between sites, so with a twist, a flux or an antiperiodic edge " +
                "it cannot be averaged over translations; use over = eachSite, and the phase of each bond"
        }
    }

    private val channel = reader.channel(Measurement(map))
    val isComplex: Boolean = map.build().isComplex(reader.model)

    private val images by lazy { map.build().images(reader.spec.forSymmetries) }
    private val rows = ConcurrentHashMap<Pair<Set<Int>, Boolean>, Estimate>()
    private val entries = ConcurrentHashMap<Pair<List<Set<Int>>, Boolean>, Estimate>()

    /** A measurement may take only some translations, and the identity counts them. */
    private val identity by lazy { raw(0, imaginary = false) }

    private fun raw(row: Int, imaginary: Boolean) = channel.part(doubleArrayOf(1.0), 0, row, imaginary)

    /** The mean of the rows that symmetry makes equal. */
    private fun moment(alike: Set<Int>, imaginary: Boolean): Estimate =
        rows.getOrPut(alike to imaginary) { alike.map { raw(it, imaginary) }.average() / identity }

    fun entry(index: Int, imaginary: Boolean = reader.isImaginary): Estimate = reader.costly {
        val subsets = map.moments[index].map { row -> images.mapTo(sortedSetOf()) { it[row] } }
        if (subsets.size == 1) moment(subsets.single(), imaginary)
        else
            entries.getOrPut(subsets to imaginary) {
                val parts =
                    listOf(false, true).take(if (isComplex) 2 else 1).flatMap { part ->
                        subsets.map { moment(it, part) }
                    }
                Estimate.combine(parts) { cumulant(it, subsets.size)[if (imaginary) 1 else 0] }
            }
    }
}

/**
 * The real and the imaginary part of κ(S) = m(S) − Σ_T κ(T) m(S∖T), over the proper subsets T that hold the first
 * factor. The [moments] are the real parts for so many [subsets], by their bits from 1 on, and then any imaginary ones.
 */
internal fun cumulant(moments: DoubleArray, subsets: Int): DoubleArray {
    val (re, im) = List(2) { part -> DoubleArray(subsets + 1) { moments.getOrElse(part * subsets + it - 1) { 0.0 } } }
    val (cumulantRe, cumulantIm) = re.clone() to im.clone()
    for (set in 3..subsets step 2) {
        for (part in 1..<set step 2) {
            if (part and set != part) continue
            cumulantRe[set] -= cumulantRe[part] * re[set - part] - cumulantIm[part] * im[set - part]
            cumulantIm[set] -= cumulantRe[part] * im[set - part] + cumulantIm[part] * re[set - part]
        }
    }
    return doubleArrayOf(cumulantRe[subsets], cumulantIm[subsets])
}

private fun <T> map(name: String, over: Places<T>, sites: Int, body: OperatorScope.(List<Int>) -> Any): Observable<T> {
    ensure(sites == over.kind.sites) {
        "the operator of a map over $over takes the sites { ${"ijk".take(over.kind.sites).toList().joinToString()} -> ... }, but that of $name takes $sites"
    }
    val known = ConcurrentHashMap<List<Any>, QuantitySpec.OperatorMap>()
    return MapObservable(name, over) { spec ->
        known.getOrPut(spec.system.run { listOf(lattice, flavors, fluxQuanta) }) {
            explaining { tabulate(name, over, spec.system, body) }
        }
    }
}

/** Whether moving the sites of an entry moves its operators, and changes nothing else. */
private fun movesRigidly(lattice: Lattice, sites: List<Int>, factorsAt: (List<Int>) -> List<Operator>): Boolean {
    val (factors, rows) = factorsAt(sites) to OperatorTable.Builder()
    return Displacements(lattice, 1).translations().all { step ->
        val there = sites.map { lattice.site(lattice.cell(it).plus(step), lattice.orbital(it)) }
        val moved = factors.mapNotNull { it.translated(lattice, step).orElse(null) }
        val wraps =
            (sites + factors.flatMap { f -> f.terms().flatMap { t -> t.factors().map { it.site() } } }).any {
                lattice.cell(it).plus(step).let { cell -> lattice.wrapSign(cell) < 0 || lattice.wrapAngle(cell) != 0.0 }
            }
        val isComparable = there.min() >= 0 && moved.size == factors.size && !wraps
        !isComparable || moved.map { rows.add(it, emptyList()) } == factorsAt(there).map { rows.add(it, emptyList()) }
    }
}

private fun tabulate(
    name: String,
    over: Places<*>,
    system: SystemSpec,
    body: OperatorScope.(List<Int>) -> Any,
): QuantitySpec.OperatorMap {
    val lattice = system.lattice.built
    val scope = OperatorScope({ lattice }, system.flavors) { system.phaseOfBond(it) }
    val builder = OperatorTable.Builder().apply { add(Operator.ONE, emptyList()) }
    fun factorsAt(sites: List<Int>): List<Operator> =
        when (val value = scope.body(sites)) {
            is Operator -> listOf(value)
            is Connected -> value.factors
            else -> fail("an entry of the map $name must be an operator or connected(...), not ${oneLine("$value")}")
        }
    val places = over.sitesOn(lattice)
    val entries = places.map { sites ->
        val factors = factorsAt(sites)
        val terms = factors.flatMap { it.terms() }
        TermOperators.checkReach("the map $name", terms, lattice.sites(), system.flavors)
        // Between open edges, all parts of an entry are averaged over the same places.
        val anchors =
            if (system.lattice.hasOpenEdge) sites + terms.flatMap { term -> term.factors().map { it.site() } }
            else emptyList()
        val products = factors.fold(listOf(Operator.ONE)) { subsets, factor -> subsets + subsets.map { it * factor } }
        products.drop(1).map { builder.add(it, anchors) }
    }
    val samples = List(SAMPLED_ENTRIES) { places[it * (places.size - 1) / (SAMPLED_ENTRIES - 1)] }.distinct()
    ensure(over.kind == MapKind.EACH_SITE || samples.all { movesRigidly(lattice, it, ::factorsAt) }) {
        "the map $name is averaged over i, but its operator depends on where i is; use over = eachSite, and sum its entries"
    }
    val table = builder.build(true)
    val rows = QuantitySpec.OperatorMap.text(table.rows.map { listOf(it.shape()) + it.sites() })
    return QuantitySpec.OperatorMap(
        name,
        over.kind,
        table.shapes.map { OperatorSpec.of("", it) },
        rows,
        QuantitySpec.OperatorMap.text(entries),
        over.within,
    )
}

/** A map over [eachSite] or [allSites]. The [operator] gives an operator, or `connected(...)`. */
public fun <T> observable(name: String, over: Places<T>, operator: OperatorScope.(i: Int) -> Any): Observable<T> =
    map(name, over, 1) { operator(it[0]) }

/** A map over [displacements] or [momenta]. */
public fun <T> observable(
    name: String,
    over: Places<T>,
    operator: OperatorScope.(i: Int, j: Int) -> Any,
): Observable<T> = map(name, over, 2) { operator(it[0], it[1]) }

/** A map over [twoDisplacements]. */
public fun <T> observable(
    name: String,
    over: Places<T>,
    operator: OperatorScope.(i: Int, j: Int, k: Int) -> Any,
): Observable<T> = map(name, over, 3) { operator(it[0], it[1], it[2]) }
