package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.run.Answer
import dqmc.run.Extrapolation
import dqmc.run.Outcome
import dqmc.run.StoredRun
import dqmc.spec.RunSpec
import dqmc.spec.title
import java.nio.file.Path
import java.util.concurrent.CompletableFuture
import kotlin.io.path.Path
import kotlin.math.abs

/** This run, extended until the observable's error is this small or [maxSweeps] is reached. It returns at once. */
public fun Run.runUntil(observable: Observable<Estimate>, error: Number, maxSweeps: Number = Goal.DEFAULT_CAP): Run {
    Goal.checkSupports(observable)
    observable.ensureMeasuredIn(spec)
    return pursue(Goal(observable.name, error, maxSweeps) { it[observable] })
}

/** The same for any value, such as one entry of a table. */
public fun Run.runUntil(error: Number, maxSweeps: Number = Goal.DEFAULT_CAP, value: (Solution) -> Estimate): Run =
    pursue(Goal("the value", error, maxSweeps, value))

/** The finished runs in an output folder, each at its longest length. The others are named in warnings. */
public fun load(folder: String): List<Run> = load(inputPath(folder), Session.current)

internal fun load(folder: Path, session: Session): List<Run> = explaining {
    val warn = session.console::warn
    val answers =
        StoredRun.within(folder, warn)
            .groupBy { it.record.description }
            .values
            .mapNotNull { lengths ->
                val outcome = lengths.sortedByDescending { it.record.sweeps }.firstNotNullOfOrNull { it.outcome(warn) }
                if (outcome == null)
                    warn("${lengths.first().title} is not finished, and is left out; run its script again")
                outcome
            }
            .groupBy { Extrapolation.wholeOf(it.record.description) }
            .mapNotNull { (whole, parts) -> joined(whole, parts, warn) }
            .associateBy({ it.record.description }) { CompletableFuture.completedFuture(it) }
    val runs =
        answers
            .filterKeys { it.replicas == null }
            .map { (spec, answer) ->
                val record = answer.join().record
                val steps = Catalog.regions(record).associateWith { region -> region.stepsOf(spec).map(answers::get) }
                Run(
                    record,
                    session,
                    answer,
                    increments = steps.filterValues { null !in it }.mapValues { it.value.filterNotNull() },
                )
            }
    val replaced = runs.mapNotNull { it.record.replaces }.toSet()
    runs
        .filter { it.spec.key !in replaced }
        .sortedWith(
            compareBy<Run>({ it.type.rank }, { it.spec.model }).thenComparator { a, b ->
                (a.parameters.keys + b.parameters.keys)
                    .map { compareValues(a.parameters[it] ?: 0.0, b.parameters[it] ?: 0.0) }
                    .firstOrNull { it != 0 } ?: 0
            }
        )
}

/**
 * The runs with these values of their parameters, as in `where("U" to 4, "L" to 8)`. Some runs may lack one, but not
 * all.
 */
public fun <S : Solution> Iterable<S>.where(vararg conditions: Pair<String, Number>): List<S> {
    fun Solution.has(name: String) = name in parameters || name in allCouplings
    val owned = conditions.map { it.first }.filter { name -> name != "mu" && any { it.has(name) } }
    return filter { run ->
        owned.all(run::has) &&
            conditions.all { (name, value) ->
                abs(run.parameter(name) - value.toDouble()) <= 1e-9 * (1 + abs(value.toDouble()))
            }
    }
}

private fun joined(whole: RunSpec, parts: List<Outcome>, warn: (String) -> Unit): Answer? =
    when {
        whole.refinement == null -> parts.single()
        parts.size == Extrapolation.REFINEMENTS.size ->
            Extrapolation(parts.sortedBy { it.record.description.refinement })
        else ->
            null.also { warn("${whole.title()} lacks one of its time steps, and is left out; run its script again") }
    }
