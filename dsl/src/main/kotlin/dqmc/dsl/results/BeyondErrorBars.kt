package dqmc.dsl

import dqmc.text.oneLine

/** The lines of a summary on what the error bars leave out. There are none where all of it is small. */
internal fun beyondErrorBars(run: Run): List<String> =
    run.systematicErrors.mapNotNull { clearBiases(run, it) } + listOfNotNull(shellEffect(run), longCorrelation(run))

private fun clearBiases(run: Run, cause: SystematicError): String? {
    val biases =
        (run.observables - averageSign).mapNotNull { observable ->
            val shown = ifDefined { cause.views.map { Summary.highlight(it[observable]) } }
            // Another step may have its peak or its middle time elsewhere.
            shown
                ?.takeIf { all -> all.distinctBy { it.place }.size == 1 }
                ?.let { all -> cause.combine(all.map { it.estimate }, observable.name) }
                ?.takeIf { it.isClearlyAbove(Summary.highlight(run.peek(observable)).estimate.error) }
                ?.let { "${oneLine(observable.name)} by ${if (it.mean > 0) "+" else ""}$it" }
        }
    return "the ${cause.name} shifts ${biases.joinToString()}; ${cause.cure}".takeIf { biases.isNotEmpty() }
}
