package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.text.oneLine
import dqmc.text.plain
import kotlin.math.abs

/** The lines of a summary on what the error bars leave out. There are none where all of it is small. */
internal fun beyondErrorBars(run: Run): List<String> =
    // What an extrapolation leaves is far noisier than its values. Where it is clear, the run has a warning.
    run.systematicErrors
        .filter { it.name != "step" || run.trotter != extrapolated }
        .mapNotNull { clearBiases(run, it) } +
        listOfNotNull(trialDependence(run), shellEffect(run), longCorrelation(run))

/** The corrected step is meant to leave 1 or 2% of a value. */
private const val LARGE_SHARE: Double = 0.03

/** A table or a plot shows no systematic error, so one that the default step should not have gets a note. */
internal fun largeStepError(run: Run): String? =
    run.systematicErrors
        .find { it.name == "step" && run.trotter == corrected }
        ?.let { biases(run, it) }
        ?.filter { (observable, bias) ->
            Summary.highlight(run.peek(observable)).estimate.run {
                bias.isClearlyAbove(maxOf(error, LARGE_SHARE * abs(mean)))
            }
        }
        ?.ifEmpty { null }
        ?.keys
        ?.joinToString { oneLine(it.name) }
        ?.let {
            "the corrected step leaves more than ${plain(100 * LARGE_SHARE)}% in $it, " +
                "as it can near a transition or in a gap; see stepError, or set trotter = extrapolated"
        }

private fun clearBiases(run: Run, cause: SystematicError): String? =
    clearShifts(run, cause)?.let { "the ${cause.name} shifts $it; ${cause.cure}" }

/** The constraint's bias has no known sign, so the change that tells its size is shown. */
private fun trialDependence(run: Run): String? =
    run.systematicErrors
        .find { it.name == "constraint" }
        ?.let { SystematicError(it.name, it.cure, it.views) { (value, beside), _ -> beside - value } }
        ?.let { clearShifts(run, it) }
        ?.let { "another trial state changes $it; the constraint's bias may be as large" }

private fun clearShifts(run: Run, cause: SystematicError): String? =
    biases(run, cause)
        .filter { (observable, bias) -> bias.isClearlyAbove(Summary.highlight(run.peek(observable)).estimate.error) }
        .map { (observable, bias) -> "${oneLine(observable.name)} by ${if (bias.mean > 0) "+" else ""}$bias" }
        .joinToString()
        .ifEmpty { null }

/** How far a cause shifts each value that the summary shows. */
internal fun biases(run: Run, cause: SystematicError): Map<Observable<*>, Estimate> =
    (run.observables - averageSign)
        .mapNotNull { observable ->
            ifDefined { cause.views.map { Summary.highlight(it[observable]) } }
                // Another step may have its peak or its middle time elsewhere.
                ?.takeIf { all -> all.distinctBy { it.place }.size == 1 }
                ?.let { all -> observable to cause.combine(all.map { it.estimate }, observable.name) }
        }
        .toMap()
