package dqmc.dsl

import dqmc.spec.DisorderSpec
import dqmc.spec.SystemSpec
import org.apache.commons.rng.simple.RandomSource

/** Adds the random site energies and hoppings of a realization. Each kind has a stream of its own. */
internal fun SystemSpec.withDisorder(disorder: DisorderSpec): SystemSpec {
    fun shifted(values: List<Double>, width: Double, kind: Int): List<Double> {
        val random =
            RandomSource.SPLIT_MIX_64.create(
                RandomSource.SPLIT_MIX_64.create(2L * disorder.realization + kind).nextLong()
            )
        return values.map { it + width * (random.nextDouble() - 0.5) }
    }
    val bonds = lattice.built.bonds()
    val clean = amplitudes()
    return copy(
        disorder = disorder,
        siteEnergy =
            if (disorder.site == 0.0) siteEnergy
            else shifted(siteEnergy ?: List(lattice.built.sites()) { 0.0 }, disorder.site, 0),
        hopping =
            if (disorder.bond == 0.0) hopping
            else
                shifted(clean, disorder.bond, 1).mapIndexed { b, t ->
                    if (lattice.built.link(bonds[b]).second()) clean[b] else t
                },
    )
}
