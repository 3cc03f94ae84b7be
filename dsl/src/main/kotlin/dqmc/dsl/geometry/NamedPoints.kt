package dqmc.dsl

import dqmc.engine.lattice.Point
import dqmc.engine.lattice.UnitCell
import dqmc.text.oneLine
import kotlin.math.abs

/** The points of high symmetry in the zone of a cell, and the usual way through them. */
internal class NamedPoints(cell: UnitCell) {
    private val b = List(cell.dimension(), cell::reciprocal)
    private val isHexagonal =
        b.size == 2 &&
            abs(b[0].dot(b[0]) - b[1].dot(b[1])) < 1e-9 &&
            abs(abs(2 * b[0].dot(b[1])) - b[0].dot(b[0])) < 1e-9

    /** In units of the reciprocal vectors. */
    private val fractions: Map<String, List<Double>> =
        if (isHexagonal)
            mapOf(
                "Γ" to listOf(),
                "M" to listOf(0.5),
                "K" to listOf(2.0 / 3, (if (b[0].dot(b[1]) < 0) 1.0 else -1.0) / 3),
            )
        else
            mapOf(
                    "Γ" to listOf(),
                    "X" to listOf(0.5),
                    "Y" to listOf(0.0, 0.5),
                    "M" to listOf(0.5, 0.5),
                    "Z" to listOf(0.0, 0.0, 0.5),
                    "R" to listOf(0.5, 0.5, 0.5),
                )
                .filterValues { it.size <= b.size }

    val usualPath: List<String> = (if (isHexagonal) "ΓKMΓ" else listOf("ΓX", "ΓXMΓ", "ΓXMΓR")[b.size - 1]).map { "$it" }

    /** Γ may be written G or Gamma. */
    operator fun get(name: String): Pair<String, Point> {
        val known = if (name == "G" || name == "Gamma") "Γ" else name
        val parts =
            fractions[known]
                ?: fail(
                    "this zone has no point \"${oneLine(name)}\"; it has ${fractions.keys.joinToString { it.replace("Γ", "G") }}"
                )
        return known to parts.zip(b).fold(Point.ORIGIN) { q, (part, vector) -> q.plus(vector.times(part)) }
    }
}
