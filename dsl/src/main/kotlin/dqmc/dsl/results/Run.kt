package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.run.Answer
import dqmc.run.Averages
import dqmc.run.Gallery
import dqmc.run.Increments
import dqmc.run.Outcome
import dqmc.run.pooledWith
import dqmc.spec.Measurement
import dqmc.spec.RegionSpec
import dqmc.store.RunRecord
import dqmc.store.entropyNamed

/** A simulation that may still be running. Reading a value waits for it. Printing it gives its summary. */
public class Run
internal constructor(
    internal val record: RunRecord,
    internal val session: Session,
    internal val goals: List<Goal> = emptyList(),
    private val start: () -> Work,
) : Solution(record.description, record.parameters) {
    private var started = start()

    /** A run that was canceled goes on from its saved chains when it is needed again. */
    internal val work: Work
        @Synchronized
        get() {
            if (started.wasCanceled && !session.scheduler.isCanceled) started = start()
            return started
        }

    override val namesTemperature: Boolean = record.namesTemperature
    override val namesShiftedMu: Boolean = record.namesShiftedMu

    @Volatile internal var wasRead: Boolean = false

    internal val answer: Answer
        get() = session.await(work.answer)

    internal val earlier: List<Answer>
        get() = work.earlier.values.map(session::await)

    /** The [answer], with the samples of the runs from which it goes on. */
    private fun pooled(observable: Observable<*>): Averages =
        answer.pooledWith(earlier) { observable.dryRun(spec).used }

    /** Of an extrapolated run, that of its finest step. */
    internal val outcome: Outcome
        get() = answer.parts.last()

    /** The steps of an extrapolated run as runs of their own; otherwise just this one. */
    internal val steps: List<Run> by lazy {
        if (answer is Outcome) listOf(this)
        else
            answer.parts.map {
                val step = record.copy(description = it.record.description, sweeps = it.record.sweeps)
                Run(step, session) {
                    Work(it)
                }
            }
    }

    /** The averages for one observable, which wait only once they are read. */
    private inner class Awaited(private val observable: Observable<*>) : Averages {
        private val source: Averages by lazy { pooled(observable) }

        private fun finished(): Averages = source.also { warned }

        override val sign: Estimate
            get() = finished().sign

        override fun sum(measurement: Measurement, first: Int, weights: DoubleArray) =
            finished().sum(measurement, first, weights)

        override fun column(index: Int) = finished().column(index)

        override val mu: Double
            get() = this@Run.mu

        override val uncertainMu: Estimate
            get() = finished().uncertainMu

        override val mixedEnergy: Estimate?
            get() = if (spec.isWalk) finished().mixedEnergy else null

        override val galleries: List<Gallery>
            get() = finished().galleries

        override fun renyiEntropy(region: RegionSpec) = finished().let { entropyOf(region) }
    }

    /** A region that names no steps takes the most that were made. */
    internal fun stepsOf(region: RegionSpec): List<Answer>? =
        work.increments
            .filterKeys { it.sites == region.sites }
            .let { all ->
                all[region] ?: all.values.filter { region.steps in setOf(null, it.size) }.maxByOrNull { it.size }
            }
            ?.map(session::await)

    private fun entropyOf(region: RegionSpec): Estimate? = stepsOf(region)?.let(Increments::entropy)

    internal fun hasMeasured(observable: Observable<*>): Boolean =
        try {
            observable.ensureMeasuredIn(spec)
            record.regions.map { it.sites }.containsAll(observable.dryRun(spec).regions.map { it.sites })
        } catch (_: DqmcException) {
            // The run has not measured it, or its model has no such observable.
            false
        }

    /** The systematic errors that this run can tell. */
    internal val systematicErrors: List<SystematicError> by lazy {
        listOfNotNull(
            SystematicError.ofStep(answer, ::stepsOf),
            SystematicError.ofProjection(answer, ::stepsOf),
            SystematicError.ofConstraint(answer),
        )
    }

    internal val allParts: List<Outcome>
        get() =
            (earlier + answer).flatMap { it.parts } +
                work.increments.values.flatten().distinct().flatMap { session.await(it).parts }

    private val doubts: List<String> by lazy { Warnings.of(this) }

    private val warned: Unit by lazy {
        (Notes.of(this) + listOfNotNull(largeStepError(this))).forEach { session.console.noteOnce(title, it) }
        doubts.forEach { session.console.warn("$title: $it") }
    }

    public val label: String = record.label

    /** Measured sweeps, summed over the chains. With [runUntil] it waits for the end. */
    public val sweeps: Int
        get() = if (goals.isEmpty()) record.sweeps else answer.record.sweeps

    public val seed: Long = spec.sampling.seed

    override val mu: Double
        get() = if (spec.filling == null) spec.mu else pooled(averageSign).mu

    override val dtau: Double = spec.dtau

    override val parameters: Map<String, Double>
        get() = super.parameters + mapOf("sweeps" to sweeps.toDouble(), "seed" to seed.toDouble())

    /** Whether the run has a bias of its method, as the constrained path has. */
    public val isApproximate: Boolean = spec.constrained != null

    /** Whether a symmetry makes every weight positive. Example: `run.isSignFree && !run.isApproximate` */
    public val isSignFree: Boolean
        get() = spec.isClassical || spec.decoupling.isSignFree

    /**
     * The share of the local moves that were accepted. Example: `listOf(run.acceptanceRate, run.worstDrift,
     * run.seconds)`
     */
    public val acceptanceRate: Double
        get() = outcome.acceptanceRate

    /** The largest difference between a wrapped and a fresh Green's function. */
    public val worstDrift: Double
        get() = allParts.maxOf { it.worstDrift }

    /** The time that the chains took, summed over the cores. */
    public val seconds: Double
        get() = allParts.sumOf { it.seconds }

    /**
     * Why the numbers or their error bars may be wrong, each with what to change. Example: `runs.flatMap { it.warnings
     * }`
     */
    public val warnings: List<String>
        get() = doubts

    /** Why the run stopped for good, or null if it finished. Waits. Example: `runs.filter { it.failure == null }` */
    public val failure: String?
        get() =
            try {
                outcome.let { null }
            } catch (failed: RunFailedException) {
                failed.message
            }

    override fun <T> get(observable: Observable<T>): T {
        observable.ensureMeasuredIn(spec)
        wasRead = true
        return Reader(spec, observable.name, Awaited(observable)).read(observable)
    }

    /** What the run shows: its standard observables, and those that it was asked for. */
    internal val observables: List<Observable<*>> by lazy {
        val known = if (record.observables.isEmpty()) emptyMap() else Catalog.known(spec)
        (Catalog.always(spec) + record.observables.mapNotNull { known[it] ?: entropyNamed(it)?.let(::Entanglement) })
            .distinctBy {
                it.name
            }
    }

    /** Null unless it has taken snapshots. */
    internal val pictures: Snapshots? by lazy { if (hasMeasured(snapshots)) peek(snapshots) else null }

    /** Reads without the side effects of [get], for summaries and checks. */
    internal fun <T> peek(observable: Observable<T>, source: Averages = pooled(observable)): T =
        Reader(spec, observable.name, WithEntropies(source)).read(observable)

    private inner class WithEntropies(source: Averages) : Averages by source {
        override fun renyiEntropy(region: RegionSpec) = entropyOf(region)
    }

    internal val title: String
        get() = record.title

    override fun toString(): String {
        wasRead = true
        return Summary.of(this)
    }
}

internal fun Run.pursue(goal: Goal): Run {
    wasRead = true
    return Run(record, session, goals + goal) {
            work.let { Work(goal.pursue(it, record, session), it.increments, it.earlier) }
        }
        .also(session.runs::add)
}

/** The arguments that follow `--` on the command line. Example: `if ("quick" in args) 4 else 12` */
public val args: List<String>
    get() = Session.current.args
