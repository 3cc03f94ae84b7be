package dqmc.dsl

import dqmc.engine.lattice.Offset
import dqmc.engine.lattice.Point
import kotlin.math.abs
import kotlin.math.pow

/** The cells of the first box in which a cloud is sought, and of the largest. Each has four times those of the last. */
private const val FEWEST_CELLS = 70_000.0
private const val BOXES = 4

/** A potential on the sites of the infinite lattice of a grid's runs. */
internal class Landscape(grid: ScanGrid, private val potential: (Point) -> Double) {
    private val cell = grid.ordered.first().spec.lattice.built.unitCell()

    /** The sites around the origin by their potential, and the least potential on their rim. */
    private inner class Box(cells: Double) {
        val levels = HashMap<Double, Int>()
        var rim = Double.POSITIVE_INFINITY

        init {
            val radius = (cells.pow(1.0 / cell.dimension()) / 2).toInt()
            val strides = List(cell.dimension() + 1) { (2.0 * radius + 1).pow(it).toInt() }
            for (index in 0..<strides.last()) {
                val at = Offset.from { d ->
                    if (d < cell.dimension()) index % strides[d + 1] / strides[d] - radius else 0
                }
                for (level in cell.orbitals().map { potential(cell.position(at).plus(it)) }) {
                    levels.merge(level, 1, Int::plus)
                    if ((0..2).any { abs(at.along(it)) == radius }) rim = minOf(rim, level)
                }
            }
        }
    }

    private val boxes = List(BOXES) { lazy { Box(FEWEST_CELLS * 4.0.pow(it)) } }

    /** The least potential near the origin. */
    val bottom: Double by lazy { boxes.first().value.levels.keys.min() }

    /** The number of sites at each potential below a limit. They must lie within a rim that has none. */
    fun below(limit: Double): Map<Double, Int> {
        val box =
            boxes.find { it.value.rim >= limit }?.value
                ?: fail(
                    "the potential does not hold the gas; it must rise in every direction, to far above the lowest mu of the scan"
                )
        return box.levels
            .filterKeys { it < limit }
            .ifEmpty { fail("the trap holds no atoms; raise mu, or put its center at the origin") }
    }
}
