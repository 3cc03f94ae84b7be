package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.model.Algorithm
import dqmc.run.Outcome
import dqmc.text.plain
import kotlin.math.abs

/** Below this sign, a released energy is mostly noise. */
private const val LEAST_SIGN = 0.1

/** The latest time of a release at which the sign still allows an energy. */
internal val Outcome.lastReleased: Outcome.Released?
    get() = released.takeWhile { it.sign.isClearlyAbove(LEAST_SIGN) }.lastOrNull()

/** The energy and the sign of a constrained ground state, against the time since its `release`. */
public val Run.released: Grid
    get() {
        ensure(spec.isWalk && outcome.released.isNotEmpty()) {
            "$title was not released; with groundState and signProblem = constrainedPath, write release = 1, for example"
        }
        val start = listOf(0.0, checkNotNull(outcome.mixedEnergy), Estimate.exact(1.0))
        return Grid(
            listOf("tau", "energy", "sign"),
            listOf(start) + outcome.released.map { listOf(it.tau, it.energy, it.sign) },
        )
    }

/** What the summary says of a constrained path. */
internal object Constraint {
    fun settings(run: Run): List<String> {
        val method = run.spec.constrained ?: return emptyList()
        val state =
            if (method.trialState == Algorithm.Trial.FREE && run.spec.ground?.trial != null) "your trial"
            else "${TrialState(method.trialState, method.effectiveU)}"
        val found =
            run.outcome.tuning.search?.run {
                listOfNotNull(
                        "${iterations().size} iteration(s)".takeIf { iterations().isNotEmpty() },
                        "effective U = ${plain(effectiveU(), 3)}".takeIf { effectiveU() != 0.0 },
                        "${trial(false).size} determinant(s)",
                        "turned into the plane".takeIf { method.turnsTrial },
                    )
                    .joinToString(", ", " (", ")")
            }
        return listOf(
            "signProblem = constrainedPath, walkers = ${method.walkers}, trialState = $state${found.orEmpty()}"
        )
    }

    fun release(run: Run): List<String> =
        if (!run.spec.isWalk || run.outcome.released.isEmpty()) emptyList()
        else listOf("", "without the constraint:") + "${run.released}".lines().map { "  $it" }

    fun noteOfWalk(run: Run): String {
        val bias = run.systematicErrors.find { it.name == "constraint" }?.of(energy.name) { it[energy] }
        val size =
            when {
                bias == null -> "has a bias that the error bars do not include"
                run.outcome.lastReleased == null ->
                    "may shift the energy by about ${plain(bias.error, 1)}, judged by another trial state; set release to measure it"
                abs(bias.mean) < bias.error ->
                    "may shift the energy by about ${plain(bias.error, 1)}, judged by the release and another trial state"
                else -> "shifts the energy by $bias, judged by the release and another trial state"
            }
        val shell: String =
            if (run.spec.shells?.isOpen == true) " The free electrons have an open shell, which raises the bias."
            else ""
        return "APPROXIMATE: the constraint $size.$shell The energy is a mixed estimate, and all else is back-propagated"
    }

    fun unsettled(run: Run): String? =
        "the trial state still changed in its last iteration, so another seed may find another; compare seeds, or raise tuningSweeps"
            .takeIf { run.outcome.tuning.search?.isSettled == false }
}
