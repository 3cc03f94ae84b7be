package dqmc.run

import dqmc.store.RunRecord

/** What a finished run reports: the [Outcome] of its chains, or the [Extrapolation] of several. */
internal interface Answer : Averages {
    val record: RunRecord

    /** The μ at which the values hold. */
    val mu: Double

    /** The finest step comes last. */
    val parts: List<Outcome>
}
