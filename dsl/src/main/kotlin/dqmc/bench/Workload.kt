package dqmc.bench

import dqmc.dsl.HubbardBuilder
import dqmc.dsl.X
import dqmc.dsl.Z
import dqmc.dsl.charge
import dqmc.dsl.chargeStructure
import dqmc.dsl.down
import dqmc.dsl.green
import dqmc.dsl.honeycomb
import dqmc.dsl.pairing
import dqmc.dsl.sWave
import dqmc.dsl.spin
import dqmc.dsl.spinStructure
import dqmc.dsl.up
import dqmc.spec.RunSpec

/** The benchmark's cases, written in the language. All include the default equal-time measurements. */
internal enum class Workload(private val settings: HubbardBuilder.() -> Unit) {
    HALF({ mu = 2 }),
    DOPED({ muFromHalfFilling = -1 }),
    ATTRACTIVE({
        U = -4
        muFromHalfFilling = -1
        channel = charge
    }),
    IMAGINARY({
        U = -4
        muFromHalfFilling = -1
        channel = spin
    }),
    TWIST({
        muFromHalfFilling = -1
        twist(1, 2)
    }),
    FLUX({
        muFromHalfFilling = -1
        fluxQuanta = 1
    }),
    ADDED({
        U = 0
        mu = 2
        add { sum(sites) { 4 * n(it, up) * n(it, down) } }
    }),
    SPINLESS({
        U = 0
        flavors = 1
        V = 1.4
    }),
    SU4({ flavors = 4 }),
    UNEQUAL({
        muFromHalfFilling = -1
        measure(green, spinStructure(Z).inTau, spinStructure(X).inTau, chargeStructure.inTau, pairing(sWave).inTau)
    });

    /** The spinless case is on the honeycomb, near its transition. */
    fun spec(lengths: List<Int>, inverseTemperature: Double): RunSpec =
        HubbardBuilder()
            .apply {
                if (this@Workload == SPINLESS) lattice(honeycomb, *lengths.toIntArray())
                else lattice(*lengths.toIntArray())
                U = 4
                beta = inverseTemperature
                dtau = 0.1
                settings()
            }
            .build()

    override fun toString(): String = name.lowercase()
}
