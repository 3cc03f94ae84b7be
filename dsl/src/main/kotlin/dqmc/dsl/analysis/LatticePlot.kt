// Compiled programs know the declarations of Lattices.kt and LatticePlot.kt by one class.
@file:JvmName("LatticesKt")
@file:JvmMultifileClass

package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Plot
import dqmc.engine.internal.term.Addition
import dqmc.engine.internal.term.Mode
import dqmc.engine.lattice.Bond
import dqmc.engine.lattice.Lattice
import dqmc.engine.lattice.Point
import dqmc.spec.title
import dqmc.text.plain
import kotlin.math.ceil
import kotlin.math.hypot

/** How far a step in z moves a site to the right and up in the picture. */
private const val OBLIQUE = 0.3

/** With more amplitudes, the legend gives only their signs. */
private const val MOST_AMPLITUDES = 10

/** The widths of line that bonds then fall into. */
private const val WIDTHS = 5

private val SITE_COLORS: List<String> = listOf("black", "green", "orange", "cyan", "gray")

private fun Point.across() = x() + OBLIQUE * z()

private fun Point.upward() = y() + OBLIQUE * z()

/** The look of a bond, with its [strength] relative to the strongest. */
private data class Stroke(val name: String, val color: String, val strength: Double)

private fun Solution.strokes(): Map<Stroke, List<Bond>> {
    val lattice = spec.lattice.built
    if (spec.isClassical)
        return mapOf(Stroke("bonds", "blue", 0.3) to lattice.nearestBonds()).filterValues { it.isNotEmpty() }
    val imaginary = spec.system.imaginaryAmplitudes()
    val drawn =
        spec.system
            .amplitudes()
            .mapIndexed { b, real -> lattice.bonds()[b] to ComplexNumber(real, imaginary?.get(b) ?: 0.0) }
            .filter { (_, t) -> hypot(t.real, t.imaginary) > 0 }
    val strongest = drawn.maxOfOrNull { (_, t) -> hypot(t.real, t.imaginary) } ?: return emptyMap()
    fun stroke(t: ComplexNumber, isExact: Boolean): Stroke {
        val size = hypot(t.real, t.imaginary)
        val (kind, color) =
            if (t.imaginary != 0.0) "complex" to "purple" else if (t.real > 0) "t > 0" to "blue" else "t < 0" to "red"
        val value =
            if (t.imaginary != 0.0) "complex, |t| = ${plain(size, 3)}" else "t = ${plain(t.real, 3).replace('-', '−')}"
        return if (isExact) Stroke(value, color, plain(size / strongest, 2).toDouble())
        else Stroke(kind, color, ceil(WIDTHS * size / strongest) / WIDTHS)
    }
    val isExact = drawn.distinctBy { stroke(it.second, true) }.size <= MOST_AMPLITUDES
    return drawn.groupBy({ stroke(it.second, isExact) }) { it.first }
}

/** The pairs of sites that an added term joins, each with the lower number first. */
private fun Solution.addedPairs(): List<Pair<Int, Int>> {
    if (spec.system.added == null) return emptyList()
    val added: Addition = spec.fermions.potential().added
    val groups: List<List<Int>> =
        added.rest.terms().keys.map { it.sites() } + added.hops.map { listOf(it.from(), it.to()).map(Mode::site) }
    return groups.flatMap { group -> group.filter { it < sites }.distinct().sorted().zipWithNext() }.distinct()
}

/** The sites by their legend: by their energy where that takes a few values within an orbital, and else by orbital. */
private fun Solution.siteGroups(): List<Pair<String, List<Int>>> {
    fun energyOf(site: Int): String =
        "ε = ${plain(spec.system.levels[site] - spec.system.bandCenter, 3).replace('-', '−')}"
    val orbitals: List<List<Int>> = (0..<sites).chunked(spec.lattice.built.cells())
    val isPatterned: Boolean = !spec.isClassical && orbitals.any { it.distinctBy(::energyOf).size > 1 }
    val byEnergy: Map<String, List<Int>>? = if (isPatterned) (0..<sites).groupBy(::energyOf) else null
    return byEnergy?.takeIf { it.size <= SITE_COLORS.size }?.toList()
        ?: orbitals.mapIndexed { k, members -> spec.lattice.legendOf(k) to members }
}

/** A null ends a piece of the line. */
private fun Plot.line(name: String, points: List<Point?>): Plot =
    line(name, points.map { it?.across() ?: 0.0 }, points.map { it?.upward() ?: Double.NaN })

/** The two halves of a bond, which lie apart if it crosses an edge. */
private fun Lattice.halves(bond: Bond): List<Point?> {
    val half: Point = unitCell().span(link(bond)).times(0.5)
    val (from, to) = position(bond.from()) to position(bond.to())
    return listOf(from, from.plus(half), null, to.minus(half), to, null)
}

/**
 * The sites, and the bonds that carry hopping. A bond with the amplitude t in −t c†c is blue for t > 0 and red for t <
 * 0, and its width follows |t|. A bond across an edge is drawn half. A dashed line joins the sites of an added term.
 * Sites are colored by their orbital, or by their energy ε where a few values of it form a pattern. Example:
 * `run.plotLattice().save("lattice.pdf")`
 */
public fun Solution.plotLattice(): Plot {
    val lattice = spec.lattice.built
    var plot: Plot =
        Plot.of(Symbols.parameter("x"), Symbols.parameter("y"))
            .equalScales()
            .title(Symbols.literal("${spec.lattice}"))
            .legend("outside")
    val named = HashSet<String>()
    for ((stroke, members) in strokes().entries.sortedByDescending { it.key.strength }) {
        plot =
            plot
                .line(stroke.name.takeIf(named::add).orEmpty(), members.flatMap(lattice::halves))
                .color(stroke.color)
                .thickness(0.2 + 1.8 * stroke.strength)
    }
    val bonds: Map<Set<Int>, Bond> = lattice.bonds().asReversed().associateBy { setOf(it.from(), it.to()) }
    val added: List<Point?> =
        addedPairs().flatMap { (i, j) ->
            bonds[setOf(i, j)]?.let(lattice::halves) ?: listOf(lattice.position(i), lattice.position(j), null)
        }
    if (added.isNotEmpty()) plot = plot.line("added terms", added).color("orange").dashed()
    return siteGroups().foldIndexed(plot) { k, drawn, (name, members) ->
        val places: List<Point> = members.map(lattice::position)
        drawn
            .points(name, places.map { it.across() }, places.map { Estimate.exact(it.upward()) })
            .color(SITE_COLORS[k % SITE_COLORS.size])
    }
}
