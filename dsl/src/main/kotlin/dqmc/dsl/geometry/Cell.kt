package dqmc.dsl

import dqmc.spec.CellSpec
import dqmc.spec.LinkSpec

/** A unit cell, for `lattice(honeycomb, 6, 6)`. */
public class Cell internal constructor(internal val spec: CellSpec) {
    override fun toString(): String = spec.name
}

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
