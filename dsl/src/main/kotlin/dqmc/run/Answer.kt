package dqmc.run

import dqmc.analysis.Estimate
import dqmc.store.RunRecord

/** What a finished run reports: the [Outcome] of its chains, or the [Extrapolation] of several. */
internal interface Answer : Averages {
    val record: RunRecord

    /** The finest step comes last. */
    val parts: List<Outcome>

    /** A value of the parts, combined as all others are. */
    fun combined(value: (Outcome) -> Estimate): Estimate
}
