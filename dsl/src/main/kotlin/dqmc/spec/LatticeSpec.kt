package dqmc.spec

import dqmc.engine.lattice.Boundary
import dqmc.engine.lattice.Lattice
import dqmc.engine.lattice.Link
import dqmc.engine.lattice.Point
import dqmc.engine.lattice.UnitCell
import dqmc.text.oneLine
import kotlinx.serialization.Serializable

/**
 * Without a [cell], a chain, rectangle or box.
 *
 * @property crossesLengthOne set where bonds between different sites cross a length of 1
 * @property twist the angle along each direction, unless all are 0
 */
@Serializable
internal data class LatticeSpec(
    val lengths: List<Int>,
    val boundaries: List<Boundary>,
    val cell: CellSpec? = null,
    val crossesLengthOne: Boolean = false,
    val twist: List<Double> = emptyList(),
) {
    private val whole: Lattice by lazy {
        Lattice(cell?.build() ?: UnitCell.hypercubic(lengths.size), lengths, boundaries)
            .withTwist(*twist.toDoubleArray())
    }

    /** The links that have bonds across a length of 1. */
    val linksAcrossOne: Set<Int> by lazy {
        val links = whole.unitCell().links()
        links.indices
            .filter { !whole.extendsAlong(links[it].offset()) && whole.bonds(links[it], it).isNotEmpty() }
            .toSet()
    }

    val built: Lattice by lazy {
        if (crossesLengthOne || linksAcrossOne.isEmpty()) whole
        else
            Lattice(
                whole.unitCell(),
                lengths,
                boundaries.zip(lengths) { edge, length -> if (length == 1) Boundary.OPEN else edge },
            )
    }

    val size: String
        get() = lengths.joinToString("x")

    /** As in `3x3 honeycomb`. */
    val shape: String
        get() = listOfNotNull(size, cell?.name?.let(::oneLine)).joinToString(" ")

    val hasOpenEdge: Boolean
        get() = lengths.indices.any { lengths[it] > 1 && boundaries[it] == Boundary.OPEN }

    override fun toString(): String {
        val edges = if (boundaries.distinct().size == 1) boundaries.take(1) else boundaries
        return "$shape ${edges.joinToString("/") { it.name.lowercase() }}"
    }
}

@Serializable
internal data class CellSpec(
    val name: String,
    val vectors: List<List<Double>>,
    val orbitals: List<List<Double>>,
    val links: List<LinkSpec>,
) {
    fun build(): UnitCell =
        UnitCell(
            vectors.map { it.toPoint() },
            orbitals.map { it.toPoint() },
            links.map { Link(it.from, it.to, it.offset.toOffset(), it.second) },
        )

    companion object {
        fun of(name: String, cell: UnitCell): CellSpec {
            fun Point.components() = listOf(x(), y(), z())
            val links = cell.links().map { LinkSpec(it.from(), it.to(), List(3, it.offset()::along), it.second()) }
            val vectors = cell.vectors().map { it.components() }
            return CellSpec(name, vectors, cell.orbitals().map { it.components() }, links)
        }
    }
}

/** The hopping of these bonds is [strength] times t, or times t′ for [second] neighbors. */
@Serializable
internal data class LinkSpec(
    val from: Int,
    val to: Int,
    val offset: List<Int>,
    val second: Boolean = false,
    val strength: Double = 1.0,
)

internal fun List<Double>.toPoint(): Point = Point(getOrElse(0) { 0.0 }, getOrElse(1) { 0.0 }, getOrElse(2) { 0.0 })
