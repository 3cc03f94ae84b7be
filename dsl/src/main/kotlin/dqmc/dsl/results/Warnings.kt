package dqmc.dsl

import dqmc.analysis.Diagnostics
import dqmc.analysis.Estimate
import dqmc.analysis.internal.manual.Topic
import dqmc.engine.observable.Timing
import dqmc.run.Averages
import dqmc.run.Extrapolation
import dqmc.run.diagnoseConserved
import dqmc.spec.RegionSpec
import dqmc.spec.RunSpec
import dqmc.spec.depths
import dqmc.spec.hasImaginaryRepulsion
import dqmc.spec.hasSlowField
import dqmc.spec.sitesText
import dqmc.spec.stepCorrection
import dqmc.spec.withChannelAdvice
import dqmc.text.oneLine
import dqmc.text.plain
import kotlin.math.abs
import kotlin.math.hypot

/** Why the numbers of a run may be wrong, each with what to do. */
internal object Warnings {
    private const val CLEAR_SIGMAS = 4
    private const val CURVED_SIGMAS = 3.5

    /** The few bins with a negative sign would look like heavy tails. */
    private const val RARELY_NEGATIVE = 0.99

    /** Noise below this is within the accuracy of the Green's functions. */
    private const val ROUNDING = 1e-7

    /** Prime, so that the entries do not all fall into one row of a lattice. */
    private const val MOST_ENTRIES = 67

    private const val SMALL_MISS = 1e-3
    private const val LARGE_MISS = 0.02

    fun of(run: Run): List<String> {
        val ofSteps =
            run.steps
                .flatMap { step -> ofChains(step).map { it to plain(step.dtau, 3) } }
                .groupBy({ it.first }, { it.second })
        return ofSteps.map { (warning, steps) ->
            if (steps.size == run.steps.size) warning else "at dtau = ${steps.joinToString()}, $warning"
        } +
            Topic.LONG_TIME_STEP.of(misfit(run)) +
            Topic.STORED_RUNS.citeAll(missingSteps(run)) +
            Topic.MISSED_GOAL.citeAll(run.goals.mapNotNull { it.shortfall(run.answer, run.earlier) })
    }

    private fun missingSteps(run: Run): List<String> = (run.record.regions - run.work.increments.keys).map(::lackOf)

    fun lackOf(region: RegionSpec): String =
        "the steps of renyiEntropy(${sitesText(region.sites)}) are not finished, so that entropy is missing; run its script again"

    /** Where a term in Δτ⁴ is clear, and would move a value by more than its error bar. */
    private fun misfit(run: Run): String? {
        val answer = run.answer as? Extrapolation ?: return null
        val curved =
            (run.observables - averageSign).filter { observable ->
                val (line, parabola) =
                    listOf(answer, answer.curved).map { highlight(run, observable, it) ?: return@filter false }
                val shift = parabola.estimate - line.estimate
                line.place == parabola.place &&
                    abs(shift.mean) > maxOf(CURVED_SIGMAS * shift.error, line.estimate.error, ROUNDING)
            }
        return "${curved.joinToString { oneLine(it.name) }}: the Trotter error does not fall like dtau^2, so the value at dtau = 0 may be wrong; lower dtau"
            .takeIf { curved.isNotEmpty() }
    }

    private fun ofChains(run: Run): List<String> {
        val spec = run.spec
        val ofModel =
            Topic.STORED_RUNS.citeAll(
                Outdated.defects(run.record).map { "in this stored run, $it; run its script again" }
            ) +
                Topic.UNINTENDED_TERMS.of(secondNeighbors(spec).takeUnless { run.record.mindsSecondNeighbors }) +
                Topic.HIGHER_SPIN.of(ProjectedSpin.warning(spec, run.record.namesSpins))
        val sign = run.outcome.sign
        if (sign.error.isFinite() && Diagnostics.isCompatibleWithZero(sign)) {
            val channel = if (spec.hasImaginaryRepulsion) "set channel = spin, " else ""
            return ofModel +
                Topic.LOST_SIGN.cite(
                    "the average sign, $sign, is compatible with zero, so no value or error bar can be trusted; " +
                        "${channel}lower ${spec.ensemble.pathSetting} or the size, or raise sweeps"
                )
        }
        val values = run.observables.associateWith { examined(run, it) }
        val frozen: List<String> =
            Freezing.of(run.outcome.sectors, spec.ladder.isNotEmpty()).map(spec::withChannelAdvice)
        return ofModel +
            Topic.FROZEN_CHARGE_OR_SPIN.citeAll(frozen) +
            errorBars(run, if (sign.mean > RARELY_NEGATIVE) values - averageSign else values) +
            Topic.RARE_PATHS.citeAll(
                if (spec.isClassical || spec.isWalk) emptyList() else RarePaths(run).warnings(values)
            ) +
            Topic.LONG_TIME_STEP.of(widenedGap(spec)) +
            Topic.DRIFT.of(drift(run)) +
            Topic.MISSED_FILLING.of(missedFilling(run)) +
            Topic.FEW_SNAPSHOTS.of(run.pictures?.scarcity) +
            Topic.FROZEN_CHARGE_OR_SPIN.of(Freezing.atFixedCharge(run)) +
            run.type.warnings(run) +
            Topic.SMALL_POPULATION.of(smallPopulation(run)) +
            Topic.RARE_SWAPS.of(Freezing.rareSwaps(run)) +
            Topic.LOST_SIGN.of(Freezing.lostNumbers(run) ?: lostDivisor(run, values))
    }

    /** The estimate that stands for an observable; null where it is undefined. */
    private fun highlight(run: Run, observable: Observable<*>, source: Averages): Summary.Highlight? = ifDefined {
        Summary.highlight(run.peek(observable, source))
    }

    /** Corrected to a filling, the density has no noise left to examine. */
    private fun examined(run: Run, observable: Observable<*>): Estimate? {
        val isCorrected = observable == density && run.outcome.filling != null
        return highlight(run, observable, if (isCorrected) run.outcome.sampled else run.outcome)?.estimate
    }

    /** Of a table, spread evenly over it: the slowest entry need not be the one that a summary shows. */
    private fun entries(run: Run, observable: Observable<*>): List<Estimate> {
        val all = (run.peek(observable, run.outcome) as? Table<*>)?.entries.orEmpty()
        val count = minOf(all.size, MOST_ENTRIES)
        return List(count) { Summary.highlight(all[(it.toLong() * all.size / count).toInt()].value()).estimate }
            .filter { it.error >= ROUNDING }
            .distinctBy { it.mean.toFloat() }
    }

    /** An imaginary field holds neither the charge nor the spin in a sector. */
    private fun isHeldByField(observable: Observable<*>, spec: RunSpec): Boolean =
        (observable == density || observable == magnetization) &&
            (spec.algorithm.channel == null || spec.depths(-1).max() > 0)

    private fun errorBars(run: Run, values: Map<Observable<*>, Estimate?>): List<String> {
        val spec = run.spec
        val affected = values.flatMap { (observable, value) ->
            value
                ?.takeUnless { it.error < ROUNDING }
                ?.let {
                    if (isHeldByField(observable, spec)) diagnoseConserved(it)
                    else Diagnostics.of(it) + Diagnostics.ofAll(entries(run, observable))
                }
                ?.ifEmpty { listOfNotNull(Diagnostics.Problem.FEW_BINS.takeIf { run.sweeps < FEWEST_SWEEPS }) }
                .orEmpty()
                .map { it to oneLine(observable.name) }
        }
        return affected.groupBy({ it.first }, { it.second }).toSortedMap().map { (problem, names) ->
            val advice = problem.advice()
            problem.topic.cite(
                "${names.joinToString()}: ${if (spec.hasSlowField && problem != Diagnostics.Problem.FEW_BINS) spec.withChannelAdvice(advice) else advice}"
            )
        }
    }

    /** A rule that was meant for some nearest neighbors has probably caught the diagonals too. */
    fun secondNeighbors(spec: RunSpec): String? {
        val hopping =
            spec.system.hopping
                ?.takeIf { spec.system.tPrime == 0.0 && spec.lattice.cell?.imported == null }
                ?.let { real -> spec.system.imaginaryHopping?.zip(real, ::hypot) ?: real } ?: return null
        val lattice = spec.lattice.built
        val (second, nearest) =
            lattice.bonds().zip(hopping).filter { it.second != 0.0 }.partition { lattice.link(it.first).second() }
        val weakest = nearest.minOfOrNull { abs(it.second) } ?: 0.0
        val strongest = second.map { it.second }.maxByOrNull(::abs)?.takeIf { abs(it) >= weakest } ?: return null
        return "hopping { } has switched on ${second.size} bonds to second neighbors, with up to ${plain(strongest)}, " +
            "although tPrime is 0; write hopping { if (it.isSecond) ... else ... } to say what they get"
    }

    private fun drift(run: Run): String? =
        run.worstDrift
            .takeIf { it > run.spec.algorithm.build().maxDrift() }
            ?.let {
                "the Green's function drifted by up to ${plain(it, 2)} within a single slice, so some moves were decided wrongly; " +
                    "compare seeds, or lower ${run.spec.ensemble.pathSetting} or dtau"
            }

    private fun missedFilling(run: Run): String? {
        val wanted = run.spec.filling ?: return null
        val correction = run.outcome.filling
        val reached = correction?.reached ?: run.peek(density)
        val miss = abs(reached.mean - wanted)
        val isMissed =
            if (correction != null) !correction.isLinear
            else miss > LARGE_MISS || miss > maxOf(SMALL_MISS, CLEAR_SIGMAS * reached.error)
        return ("the chains sampled the density $reached, which misses filling = ${plain(wanted)} by too much to correct for; " +
                "raise tuningSweeps, or set mu")
            .takeIf { isMissed }
    }

    /** What the finite population of a constrained path adds to a scalar, if that was measured. */
    fun populationBias(run: Run, observable: Observable<*>): Estimate? {
        val unbiased = run.outcome.withoutPopulationBias ?: return null
        val (plain, corrected) = listOf(run.outcome, unbiased).map { highlight(run, observable, it) ?: return null }
        return (plain.estimate - corrected.estimate).takeIf { plain.place == corrected.place }
    }

    private fun smallPopulation(run: Run): String? {
        val walkers = run.spec.constrained?.walkers?.takeUnless { run.spec.isWalk } ?: return null
        if (run.outcome.withoutPopulationBias == null) {
            return "this stored run did not measure the bias of its $walkers walkers, which can be many error bars; make a new run with --fresh"
        }
        val biased =
            (run.observables - averageSign + chemicalPotential).distinct().mapNotNull { observable ->
                val error = highlight(run, observable, run.outcome)?.estimate?.error ?: Double.NaN
                populationBias(run, observable)
                    ?.takeIf { abs(it.mean) > maxOf(2 * error, 2 * it.error, ROUNDING) }
                    ?.let { "${oneLine(observable.name)} by $it" }
            }
        return ("the population of $walkers walkers is too small: it shifts ${biased.joinToString()}, or more; " +
                "raise walkers, or use signProblem = reweighting where the sign allows")
            .takeIf { biased.isNotEmpty() }
    }
}

/** A run that `measuring` made has the counterterms of its origin, which may not suit a function of τ. */
private fun widenedGap(spec: RunSpec): String? =
    ("the corrected step of this run was chosen for equal times and widens a gap, so its functions of tau can be off by 20% and more; " +
            "check their stepError, or declare a new run that measures them")
        .takeIf {
            spec.sampling.run {
                continues != null && correction != null && correction != spec.stepCorrection(keepsGap = true)
            } && spec.measurements.any { it.timing == Timing.SLICES }
        }

/** With fewer, a group of the jackknife can be a single sweep, and the tests of the bins find nothing. */
private const val FEWEST_SWEEPS: Int = 64

/** Functions of τ have fewer samples than the average sign has, so their own sign can be lost while that is not. */
private fun lostDivisor(run: Run, values: Map<Observable<*>, Estimate?>): String? =
    values
        .filterValues { it != null && it.mean.isFinite() && it.error.isNaN() }
        .keys
        .takeIf { it.isNotEmpty() && run.sweeps >= FEWEST_SWEEPS }
        ?.joinToString { oneLine(it.name) }
        ?.let {
            "$it: no value can be trusted, since the sign of its samples or another divisor is lost in the noise; raise sweeps"
        }

private fun Topic.of(warning: String?): List<String> = citeAll(listOfNotNull(warning))

internal val Diagnostics.Problem.topic: Topic
    get() =
        when (this) {
            Diagnostics.Problem.FEW_BINS -> Topic.TOO_FEW_BINS
            Diagnostics.Problem.CORRELATED -> Topic.CORRELATED_BINS
            Diagnostics.Problem.DRIFT -> Topic.SHORT_WARM_UP
            Diagnostics.Problem.CHAINS_DISAGREE -> Topic.CHAINS_DISAGREE
            Diagnostics.Problem.HEAVY_TAILS -> Topic.HEAVY_TAILS
        }
