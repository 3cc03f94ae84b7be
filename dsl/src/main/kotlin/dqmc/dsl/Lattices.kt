package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.plot.Plot
import dqmc.engine.lattice.Bond
import dqmc.engine.lattice.Lattice
import dqmc.engine.lattice.Point
import dqmc.engine.lattice.UnitCells
import dqmc.spec.CellSpec
import dqmc.spec.LinkSpec
import dqmc.spec.ModelKind

/** A unit cell, for `lattice(honeycomb, 6, 6)`. */
public class Cell internal constructor(internal val spec: CellSpec) {
    override fun toString(): String = spec.name
}

public val honeycomb: Cell = Cell(CellSpec.of("honeycomb", UnitCells.honeycomb()))
public val triangular: Cell = Cell(CellSpec.of("triangular", UnitCells.triangular()))
public val kagome: Cell = Cell(CellSpec.of("kagome", UnitCells.kagome()))
public val lieb: Cell = Cell(CellSpec.of("lieb", UnitCells.lieb()))
public val ladder: Cell = Cell(CellSpec.of("ladder", UnitCells.ladder()))
public val bilayer: Cell = Cell(CellSpec.of("bilayer", UnitCells.bilayer()))

/** The parts of the user's own [Cell]. */
@DqmcDsl
public class CellBuilder internal constructor() {
    internal val vectors: MutableList<List<Double>> = mutableListOf()
    internal val orbitals: MutableList<List<Double>> = mutableListOf()
    internal val links: MutableList<LinkSpec> = mutableListOf()

    private fun point(components: Array<out Number>): List<Double> =
        components
            .map { it.toDouble() }
            .also {
                ensure(it.size in 1..3 && it.all(Double::isFinite)) { "a vector has 1 to 3 finite components, not $it" }
            }

    /** Adds a lattice vector. */
    public fun vector(vararg components: Number) {
        vectors += point(components)
    }

    /** Adds a site at this Cartesian position, and returns the number of its orbital. */
    public fun orbital(vararg position: Number): Int = orbitals.size.also { orbitals += point(position) }

    /** Joins an orbital to one in the cell at [offset], with [strength] times t, or times t′ if [second]. */
    public fun bond(from: Int, to: Int, vararg offset: Int, strength: Number = 1, second: Boolean = false) {
        ensure(offset.size <= 3 && strength.toDouble().isFinite()) {
            "a bond needs up to 3 offsets and a finite strength"
        }
        links += LinkSpec(from, to, offset.toList(), second, strength.toDouble())
    }
}

/** The user's own cell. Give each bond once, without its reverse. */
public fun unitCell(name: String, parts: CellBuilder.() -> Unit): Cell =
    CellBuilder().apply(parts).run {
        Cell(CellSpec(name, vectors.toList(), orbitals.toList(), links.toList()).also { explaining(it::build) })
    }

/** A site of the lattice. [x], [y] and [z] count cells from 0. */
public class Site internal constructor(lattice: Lattice, public val index: Int) {
    public val x: Int = lattice.cell(index).x()
    public val y: Int = lattice.cell(index).y()
    public val z: Int = lattice.cell(index).z()
    public val orbital: Int = lattice.orbital(index)
}

/** A bond of the lattice. [dx], [dy] and [dz] are its Cartesian extent. */
public class SiteBond
internal constructor(
    lattice: Lattice,
    bond: Bond,
    /** What it would hop with by default. */
    public val t: Double,
) {
    private val span = lattice.unitCell().span(lattice.link(bond))

    public val from: Site = Site(lattice, bond.from())
    public val to: Site = Site(lattice, bond.to())
    internal var wasAskedIfSecond: Boolean = false

    public val isSecond: Boolean = lattice.link(bond).second()
        get() = field.also { wasAskedIfSecond = true }

    public val dx: Double = span.x()
    public val dy: Double = span.y()
    public val dz: Double = span.z()
}

/** Whether steps in cells are Cartesian ones, as on the square lattice, the ladder and the bilayer. */
internal fun Lattice.hasUnitAxes(): Boolean =
    unitCell().vectors().withIndex().all { (d, vector) -> vector.along(d) == 1.0 && vector.dot(vector) == 1.0 }

/** How far a step in z moves a site to the right and up in the picture. */
private const val OBLIQUE = 0.3

/** The sites, colored by orbital, and the bonds that carry hopping. A bond across an edge is drawn half. */
public fun Solution.plotLattice(): Plot {
    val lattice = spec.lattice.built
    val places = List(sites, lattice::position)
    val drawn =
        if (spec.model == ModelKind.ISING) lattice.nearestBonds()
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
