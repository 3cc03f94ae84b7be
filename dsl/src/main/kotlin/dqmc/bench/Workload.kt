package dqmc.bench

import dqmc.dsl.HubbardBuilder
import dqmc.dsl.X
import dqmc.dsl.Z
import dqmc.dsl.charge
import dqmc.dsl.chargeStructure
import dqmc.dsl.green
import dqmc.dsl.pairing
import dqmc.dsl.sWave
import dqmc.dsl.spin
import dqmc.dsl.spinStructure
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
    UNEQUAL({
        muFromHalfFilling = -1
        measure(green, spinStructure(Z).inTau, spinStructure(X).inTau, chargeStructure.inTau, pairing(sWave).inTau)
    });

    fun spec(lengths: List<Int>, inverseTemperature: Double): RunSpec =
        HubbardBuilder()
            .apply {
                lattice(*lengths.toIntArray())
                U = 4
                beta = inverseTemperature
                dtau = 0.1
                settings()
            }
            .build()

    override fun toString(): String = name.lowercase()
}
