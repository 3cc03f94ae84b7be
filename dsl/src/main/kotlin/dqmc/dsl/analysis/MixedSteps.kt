package dqmc.dsl

import dqmc.analysis.internal.manual.Topic
import dqmc.spec.suitsCorrection
import dqmc.text.Console

/**
 * The default step is corrected only where U is the sole term with an error. So a scan of V or of a site energy changes
 * its kind of step at 0, and its values jump there by the error of the plain step.
 */
internal fun Iterable<Solution>.warnOfMixedSteps() {
    val isMixed: Boolean =
        filterIsInstance<Run>()
            .groupBy { Triple(it.spec.system.model, it.sites, it.spec.beta) }
            .values
            .any { alike ->
                alike.any { it.trotter == corrected } &&
                    alike.any { it.trotter == atStep && !it.spec.suitsCorrection && it.spec.hasFields }
            }
    if (isMixed)
        Console.current.warnOnce(
            Topic.MIXED_TIME_STEPS,
            "some of these runs have trotter = corrected, and those with further terms have atStep, " +
                "so their values may jump by the error of the step; set one trotter for all",
        )
}
