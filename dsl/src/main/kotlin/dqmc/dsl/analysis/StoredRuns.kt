package dqmc.dsl

import dqmc.analysis.Estimate
import java.nio.file.Path
import kotlin.io.path.Path
import kotlin.math.abs

/** This run, extended until the observable's error is this small or [maxSweeps] is reached. It returns at once. */
public fun Run.runUntil(observable: Observable<Estimate>, error: Number, maxSweeps: Number = Goal.DEFAULT_CAP): Run {
    Goal.checkSupports(observable)
    observable.ensureMeasuredIn(spec)
    return pursue(Goal(observable.name, error, maxSweeps) { it[observable] })
}

/** Extends the run until any value, such as one entry of a table, has this error. */
public fun Run.runUntil(error: Number, maxSweeps: Number = Goal.DEFAULT_CAP, value: (Solution) -> Estimate): Run =
    pursue(Goal("the value", error, maxSweeps, value))

/**
 * The finished runs in an output folder, each at its longest length. The others are named in warnings. A run is left
 * out if it was repeated with further observables.
 */
public fun load(folder: String): List<Run> = load(folder, all = false)

/** With [all], also the runs that were repeated. */
public fun load(folder: String, all: Boolean): List<Run> = load(inputPath(folder), Session.current, all)

internal fun load(folder: Path, session: Session, all: Boolean = false): List<Run> = explaining {
    val saved = OutputFolder(folder, session).runs
    (if (all) saved else Repetitions.without(saved, session.console)).mapNotNull { it.open() }
}

/** Whether this run has measured an observable, or all that it follows from. */
public fun Run.has(observable: Observable<*>): Boolean = hasMeasured(observable)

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
