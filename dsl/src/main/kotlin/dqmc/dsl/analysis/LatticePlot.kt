// Compiled programs know the declarations of Lattices.kt and LatticePlot.kt by one class.
@file:JvmName("LatticesKt")
@file:JvmMultifileClass

package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Plot
import dqmc.engine.lattice.Point
import dqmc.spec.title

/** How far a step in z moves a site to the right and up in the picture. */
private const val OBLIQUE = 0.3

/** The sites, colored by orbital, and the bonds that carry hopping. A bond across an edge is drawn half. */
public fun Solution.plotLattice(): Plot {
    val lattice = spec.lattice.built
    val places = List(sites, lattice::position)
    val drawn =
        if (spec.isClassical) lattice.nearestBonds()
        else lattice.bonds().filterIndexed { b, _ -> spec.fermions.kinetic().magnitude(b) != 0.0 }
    val strokes = drawn.flatMap { bond ->
        val span = lattice.unitCell().span(lattice.link(bond))
        val half = span.times(0.5)
        val (from, to) = places[bond.from()] to places[bond.to()]
        listOf(from, from.plus(half), null, to.minus(half), to, null)
    }
    fun Point.across() = x() + OBLIQUE * z()
    fun Point.upward() = y() + OBLIQUE * z()
    val frame =
        Plot.of(Symbols.parameter("x"), Symbols.parameter("y")).equalScales().title(Symbols.literal("${spec.lattice}"))
    val bonds =
        if (strokes.isEmpty()) frame
        else frame.line("bonds", strokes.map { it?.across() ?: 0.0 }, strokes.map { it?.upward() ?: Double.NaN })
    return places.chunked(lattice.cells()).foldIndexed(bonds) { orbital, plot, members ->
        plot.points("orbital $orbital", members.map { it.across() }, members.map { Estimate.exact(it.upward()) })
    }
}
