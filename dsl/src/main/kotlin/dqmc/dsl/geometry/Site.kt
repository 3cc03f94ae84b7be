package dqmc.dsl

import dqmc.engine.lattice.Bond
import dqmc.engine.lattice.Lattice
import dqmc.engine.lattice.Offset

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

/** The number of a site. The cell wraps around the edges that close. */
internal fun Lattice.siteAt(x: Int, y: Int, z: Int, orbital: Int): Int =
    site(Offset(x, y, z), orbital).also {
        ensure(it >= 0 && orbital in 0..<orbitals()) { "site($x, $y, $z, orbital = $orbital) is off the lattice" }
    }
