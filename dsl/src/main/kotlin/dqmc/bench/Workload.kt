package dqmc.bench

import dqmc.dsl.Cell
import dqmc.dsl.HubbardBuilder
import dqmc.dsl.X
import dqmc.dsl.Z
import dqmc.dsl.charge
import dqmc.dsl.chargeStructure
import dqmc.dsl.constrainedPath
import dqmc.dsl.down
import dqmc.dsl.green
import dqmc.dsl.honeycomb
import dqmc.dsl.pairing
import dqmc.dsl.sWave
import dqmc.dsl.spin
import dqmc.dsl.spinStructure
import dqmc.dsl.triangular
import dqmc.dsl.up
import kotlin.math.roundToInt

/** The benchmark's cases, written in the language. All include the default equal-time measurements. */
internal enum class Workload(
    private val settings: HubbardBuilder.() -> Unit,
    private val cell: Cell? = null,
    private val electronsPerSite: Double? = null,
) {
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
    SPINLESS(
        {
            U = 0
            flavors = 1
            V = 1.4
        },
        honeycomb,
    ),
    TPRIME({
        muFromHalfFilling = -1
        tPrime = -0.25
    }),
    HONEYCOMB({ mu = 2 }, honeycomb),
    TRIANGULAR({ muFromHalfFilling = -1 }, triangular),
    PROJECTOR({}, electronsPerSite = 1.0),
    DILUTE({ U = -4 }, electronsPerSite = 0.18),
    WALK(
        {
            U = 8
            signProblem = constrainedPath
            walkers = 16
            dtau = 0.025
        },
        electronsPerSite = 0.875,
    ),
    SU4({ flavors = 4 }),
    UNEQUAL({
        muFromHalfFilling = -1
        measure(green, spinStructure(Z).inTau, spinStructure(X).inTau, chargeStructure.inTau, pairing(sWave).inTau)
    });

    /** A ground state is projected for half of [inverseTemperature] from each side. */
    fun builder(lengths: List<Int>, inverseTemperature: Double): HubbardBuilder =
        HubbardBuilder().apply {
            if (cell == null) lattice(*lengths.toIntArray()) else lattice(cell, *lengths.toIntArray())
            U = 4
            if (electronsPerSite == null) beta = inverseTemperature
            else
                groundState(
                    2 * (electronsPerSite * lengths.reduce(Int::times) / 2).roundToInt().coerceAtLeast(1),
                    inverseTemperature / 2,
                )
            dtau = 0.1
            settings()
        }

    override fun toString(): String = name.lowercase()
}
