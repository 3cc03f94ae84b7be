package dqmc.dsl

import dqmc.engine.observable.Grouping
import dqmc.spec.QuantitySpec
import dqmc.spec.RunSpec

/** Which of the two kinds of site, electrons and local spins, the two operators of a correlation act on. */
internal enum class Layer(val first: Int, val second: Int) {
    ELECTRONS(0, 0),
    SPINS(1, 1),
    MIXED(0, 1),
}

/**
 * With local spins, the engine's lattice has each orbital twice. This picks one layer out of a quantity: for each entry
 * of the plain lattice its entry in the engine, and the factor that undoes dividing by twice the sites.
 */
internal class LayerMap(spec: RunSpec, quantity: QuantitySpec, layer: Layer) {
    private val sites = spec.lattice.built.sites()
    private val orbitals = spec.lattice.built.orbitals()
    private val size = quantity.build().size(spec.fermions)
    private val grouping = (quantity as? QuantitySpec.Sites)?.grouping ?: (quantity as? QuantitySpec.Pairs)?.grouping

    val factor: Double =
        if (
            grouping == Grouping.DISPLACEMENT ||
                quantity in setOf(QuantitySpec.Bonds, QuantitySpec.Current) ||
                quantity is QuantitySpec.BondPairs
        )
            2.0
        else 1.0

    val entries: List<Int> =
        when {
            grouping == Grouping.DISPLACEMENT -> square(orbitals, size / (4 * orbitals * orbitals), layer)
            grouping == Grouping.PAIR -> square(sites, 1, layer)
            grouping == Grouping.SITE || quantity == QuantitySpec.SiteOccupations ->
                (0..<size).filter { it / sites % 2 == layer.first }
            else -> List(size) { it }
        }

    /** One quarter of a 2n × 2n array whose elements have [inner] entries. */
    private fun square(n: Int, inner: Int, layer: Layer) =
        (0..<size).filter { it / inner / (2 * n) / n == layer.first && it / inner % (2 * n) / n == layer.second }
}
