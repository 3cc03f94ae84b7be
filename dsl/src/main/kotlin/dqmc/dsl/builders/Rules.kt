package dqmc.dsl

import dqmc.engine.lattice.Bond
import dqmc.engine.lattice.Lattice
import dqmc.spec.SystemSpec

/** The user's function of a site. It may draw random numbers, so it is asked once, however often a run is described. */
internal class SiteRule(private val name: String, private val value: (Site) -> Number) {
    private val answers = HashMap<Int, Double>()

    fun on(lattice: Lattice): List<Double> =
        List(lattice.sites()) { index ->
            answers
                .getOrPut(index) { value(Site(lattice, index)).toDouble() }
                .also {
                    ensure(it.isFinite()) { "$name must be a finite number, but is $it on site $index" }
                }
        }
}

/** The user's function of a bond. It may draw random numbers, so it is asked once, however often a run is described. */
internal class BondRule(private val amplitude: (SiteBond) -> Number) {
    private val answers = HashMap<Bond, ComplexNumber>()

    var askedIfSecond: Boolean = false
        private set

    fun on(system: SystemSpec): List<ComplexNumber> {
        val lattice = system.lattice.built
        return lattice.bonds().zip(system.amplitudes()) { bond, t ->
            val offered = SiteBond(lattice, bond, t)
            answers
                .getOrPut(bond) { amplitude(offered).toComplex() }
                .also {
                    askedIfSecond = askedIfSecond || offered.wasAskedIfSecond
                    ensure(abs(it).isFinite()) {
                        "hopping must be a finite number, but is ${if (it.imaginary == 0.0) it.real else it} between sites ${bond.from()} and ${bond.to()}"
                    }
                }
        }
    }
}
