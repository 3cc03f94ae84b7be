package dqmc.spec

import dqmc.engine.lattice.Boundary
import dqmc.engine.lattice.Lattice
import dqmc.engine.lattice.Link
import dqmc.engine.lattice.Point
import dqmc.engine.lattice.UnitCell
import dqmc.text.oneLine
import kotlin.math.sqrt
import kotlinx.serialization.Serializable

/**
 * Without a [cell], a chain, rectangle or box.
 *
 * @property crossesLengthOne set where bonds between different sites cross a length of 1
 * @property twist the angle along each direction, unless all are 0
 * @property torus the two periods of a tilted cluster, whose [lengths] are its number of cells and 1
 */
@Serializable
internal data class LatticeSpec(
    val lengths: List<Int>,
    val boundaries: List<Boundary>,
    val cell: CellSpec? = null,
    val crossesLengthOne: Boolean = false,
    val twist: List<Double> = emptyList(),
    val torus: List<List<Int>> = emptyList(),
) {
    private val whole: Lattice by lazy {
        val unit = cell?.build() ?: UnitCell.hypercubic(lengths.size)
        val bare =
            if (torus.isEmpty()) Lattice(unit, lengths, boundaries)
            else Lattice.tilted(unit, torus[0].toOffset(), torus[1].toOffset())
        (if (cell?.imported == null) bare else bare.withLoops()).withTwist(*twist.toDoubleArray())
    }

    /** The links that have bonds across a length of 1. */
    val linksAcrossOne: Set<Int> by lazy {
        val links = whole.unitCell().links()
        links.indices
            .filter { !whole.extendsAlong(links[it].offset()) && whole.bonds(links[it], it).isNotEmpty() }
            .toSet()
    }

    val built: Lattice by lazy {
        if (crossesLengthOne || cell?.imported != null || linksAcrossOne.isEmpty()) whole
        else
            Lattice(
                whole.unitCell(),
                lengths,
                boundaries.zip(lengths) { edge, length -> if (length == 1) Boundary.OPEN else edge },
            )
    }

    val size: String
        get() = if (torus.isEmpty()) lengths.joinToString("x") else "torus${lengths.first()}"

    /** As in `3x3`, or `(3, 1) x (-1, 3)` for a torus. */
    val extent: String
        get() = if (torus.isEmpty()) size else torus.joinToString(" x ") { it.joinToString(", ", "(", ")") }

    /** As in `3x3 honeycomb`. */
    val shape: String
        get() = listOfNotNull(extent, cell?.name?.let(::oneLine)).joinToString(" ")

    /** As in `periodic` or `open/periodic`. */
    val edges: String
        get() =
            (boundaries.distinct().singleOrNull()?.let(::listOf) ?: boundaries).joinToString("/") {
                it.name.lowercase()
            }

    /** The length along x, or the root of the number of cells of a torus. */
    val linearSize: Double
        get() = if (torus.isEmpty()) lengths.first().toDouble() else sqrt(lengths.first().toDouble())

    /** Those that the script gave the orbitals; otherwise none. */
    val names: List<String>
        get() = cell?.names.orEmpty()

    fun nameOf(orbital: Int): String = names.getOrElse(orbital) { "$orbital" }

    val hasOpenEdge: Boolean
        get() = lengths.indices.any { lengths[it] > 1 && boundaries[it] == Boundary.OPEN }

    override fun toString(): String = "$shape $edges"
}

@Serializable
internal data class CellSpec(
    val name: String,
    val vectors: List<List<Double>>,
    val orbitals: List<List<Double>>,
    val links: List<LinkSpec>,
    val imported: ImportSpec? = null,
    /** One for each orbital, or none. */
    val names: List<String> = emptyList(),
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

/**
 * What a cell from a Wannier90 file has beside its bonds, all of which hop with t.
 *
 * @property levels the energy of each orbital, in units of t
 * @property summed the lattice vectors along which the hopping was summed, at k = 0
 * @property lacks what the files beside it did not give
 * @property shift the most by which the [cutoff] moves a band
 */
@Serializable
internal data class ImportSpec(
    val levels: List<Double>,
    val summed: Int = 0,
    val lacks: List<String> = emptyList(),
    val cutoff: Double = 0.0,
    val shift: Double = 0.0,
    val isSpinor: Boolean = false,
)

/** The hopping of these bonds is [strength] + i [imaginary] times t, or times t′ for [second] neighbors. */
@Serializable
internal data class LinkSpec(
    val from: Int,
    val to: Int,
    val offset: List<Int>,
    val second: Boolean = false,
    val strength: Double = 1.0,
    val imaginary: Double = 0.0,
)

internal fun List<Double>.toPoint(): Point = Point(getOrElse(0) { 0.0 }, getOrElse(1) { 0.0 }, getOrElse(2) { 0.0 })
