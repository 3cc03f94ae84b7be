package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Plot
import dqmc.engine.lattice.Point
import dqmc.engine.lattice.UnitCells
import dqmc.spec.CellSpec

public val honeycomb: Cell = Cell(CellSpec.of("honeycomb", UnitCells.honeycomb()))
public val triangular: Cell = Cell(CellSpec.of("triangular", UnitCells.triangular()))
public val kagome: Cell = Cell(CellSpec.of("kagome", UnitCells.kagome()))
public val lieb: Cell = Cell(CellSpec.of("lieb", UnitCells.lieb()))
public val ladder: Cell = Cell(CellSpec.of("ladder", UnitCells.ladder()))
public val bilayer: Cell = Cell(CellSpec.of("bilayer", UnitCells.bilayer()))

/** The user's own cell. Give each bond once, without its reverse. */
public fun unitCell(name: String, parts: CellBuilder.() -> Unit): Cell =
    CellBuilder().apply(parts).run {
        Cell(CellSpec(name, vectors.toList(), orbitals.toList(), links.toList()).also { explaining(it::build) })
    }

/** How far a step in z moves a site to the right and up in the picture. */
private const val OBLIQUE = 0.3

/** The sites, colored by orbital, and the bonds that carry hopping. A bond across an edge is drawn half. */
public fun Solution.plotLattice(): Plot {
    val lattice = spec.lattice.built
    val places = List(sites, lattice::position)
    val drawn =
        if (spec.isClassical) lattice.nearestBonds()
        else lattice.bonds().filterIndexed { b, _ -> spec.fermions.hopping(b) != 0.0 }
    val strokes = drawn.flatMap { bond ->
        val span = lattice.unitCell().span(lattice.link(bond))
        val half = span.times(0.5)
        listOf(
            places[bond.from()],
            places[bond.from()].plus(half),
            null,
            places[bond.to()].minus(half),
            places[bond.to()],
            null,
        )
    }
    fun Point.across() = x() + OBLIQUE * z()
    fun Point.upward() = y() + OBLIQUE * z()
    val frame = Plot.of("x", "y").equalScales().title("${spec.lattice}")
    val bonds =
        if (strokes.isEmpty()) frame
        else frame.line("bonds", strokes.map { it?.across() ?: 0.0 }, strokes.map { it?.upward() ?: Double.NaN })
    return places.chunked(lattice.cells()).foldIndexed(bonds) { orbital, plot, members ->
        plot.points("orbital $orbital", members.map { it.across() }, members.map { Estimate.exact(it.upward()) })
    }
}
