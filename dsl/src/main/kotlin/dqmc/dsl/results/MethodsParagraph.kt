package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.model.Algorithm
import dqmc.spec.RunSpec
import dqmc.store.REVISIONS
import dqmc.text.oneLine
import dqmc.text.plain
import kotlin.math.abs

private const val PROGRAM_KEY: String = "DQMCworkbench"

/** More values of a parameter are given as a range. */
private const val MOST_LISTED: Int = 5

private val MODEL_NAMES: Map<String, String> =
    mapOf(
        "hubbard" to "Hubbard",
        "anderson" to "Anderson impurity",
        "holstein" to "Holstein",
        "ssh" to "Su-Schrieffer-Heeger",
        "kondo" to "Kondo lattice",
        "ising" to "classical Ising",
    )

/**
 * The methods paragraph of a paper on this run, and the BibTeX of what it cites. It waits for the run. Example:
 * `run.methods() + runs.methods()`
 */
public fun Run.methods(): String = listOf(this).methods()

/** One paragraph for each model and method among these runs. */
public fun Iterable<Run>.methods(): String {
    ensure(any()) { "there are no runs for methods" }
    val cited: MutableSet<Paper> = linkedSetOf()
    val paragraphs: List<String> = groupBy {
        MethodsParagraph(listOf(it), linkedSetOf()).kind()
    }
        .values
        .map { MethodsParagraph(it, cited).text() }
    forEach { it.wasRead = true }
    val program: String =
        bibtexEntry(
            "misc",
            PROGRAM_KEY,
            listOf(
                "author" to "{The DQMC workbench developers}",
                "title" to "{DQMC workbench}",
                "note" to "Version ${versionsOf(toList())}",
            ),
        )
    return (paragraphs + cited.map(Paper::bibtex) + program).joinToString("\n\n")
}

private fun listed(items: List<String>, last: String = "and"): String =
    items.distinct().let {
        if (it.size < 2) it.joinToString() else "${it.dropLast(1).joinToString()} $last ${it.last()}"
    }

private fun numbers(values: List<Number>, last: String = "or"): String {
    val all: List<String> = values.map(Number::toDouble).sorted().map { plain(it) }.distinct()
    return if (all.size > MOST_LISTED) "${all.first()} to ${all.last()}" else listed(all, last)
}

private fun versionsOf(runs: List<Run>): String = listed(runs.map { oneLine(it.record.versions["dqmc"] ?: "unknown") })

/** What a referee wants to know of runs that share their model and their methods. It adds to the [cited] papers. */
private class MethodsParagraph(private val runs: List<Run>, private val cited: MutableSet<Paper>) {
    private val first: Run = runs.first()
    private val spec: RunSpec = first.spec

    /** Runs share a paragraph if this is equal. */
    fun kind(): List<Any?> =
        listOf(
            first.type,
            spec.flavors,
            first.choices["cell"],
            method(),
            devices(),
            first.trotter.takeIf { spec.hasFields },
            spec.canonical == null,
        )

    fun text(): String =
        (listOf(system(), method()) +
                devices() +
                listOfNotNull(step(), sampling(), sign()) +
                systematicErrors(runs) +
                program())
            .joinToString(" ")

    private fun cite(vararg papers: Paper): String = papers.also(cited::addAll).joinToString(", ", "[", "]") { it.key }

    private fun system(): String {
        val name: String = spec.system.model.name.let { MODEL_NAMES[it] ?: it }
        val model: String =
            when (spec.flavors) {
                1 -> if (name == "Hubbard") "spinless fermions" else "the spinless $name model"
                2 -> "the $name model"
                else -> "the SU(${spec.flavors}) $name model"
            }
        val cell: String = oneLine("${first.choices["cell"]}")
        val lattices: List<String> =
            runs
                .sortedBy { it.sites }
                .groupBy({ it.spec.lattice.edges }, { it.spec.lattice.extent })
                .map { (edges, extents) -> "${listed(extents)} cells and $edges edges" }
        val halfFilling: String? =
            "Half filling is at mu = U/2."
                .takeIf { "mu" in first.parameters && first.U != 0.0 && spec.system.halfFillingShift == first.U / 2 }
        return listOfNotNull(
                "We simulated $model on the $cell lattice, with ${lattices.joinToString(", and with ")}.",
                "The parameters were ${parameters().joinToString("; ")}.",
                "Not all of their combinations were run.".takeIf { hasGaps() },
                furtherTerms(),
                halfFilling,
            )
            .joinToString(" ")
    }

    private fun shownParameters(run: Run): Map<String, Double> {
        val hidden: Set<String> =
            setOf("L", "sites", "dtau", "projection", "sweeps", "seed", "flavors") +
                listOfNotNull("beta".takeIf { first.namesTemperature }, "U".takeIf { spec.flavors == 1 })
        return run.parameters - hidden + listOfNotNull(("T" to run.temperature).takeIf { first.namesTemperature })
    }

    private fun parameters(): List<String> =
        runs
            .flatMap { shownParameters(it).toList() }
            .groupBy({ it.first }, { it.second })
            .map { (name, values) -> settingText(oneLine(name), numbers(values, "and")) } +
            listOfNotNull(
                spec.electrons?.let { "${numbers(runs.mapNotNull { it.spec.electrons }, "and")} electrons" }
            ) +
            runs.flatMap { it.type.remarks(it.spec) }.distinct()

    /** Whether the runs are fewer than a full grid of their lattices and parameters. */
    private fun hasGaps(): Boolean {
        val points: List<Map<String, Any>> =
            runs.map { shownParameters(it) + ("lattice" to it.spec.lattice) }.distinct()
        val names: Set<String> = points.flatMapTo(HashSet()) { it.keys }
        return points.size < names.fold(1.0) { count, name -> count * points.distinctBy { it[name] }.size }
    }

    /** Only what holds for every run is spelled out. */
    private fun furtherTerms(): String? {
        val ofRuns: List<Map<String, String>> = runs.map { run ->
            variedTerms(run.spec.system) + listOfNotNull(addedText(run.spec)?.let { "the added terms" to it })
        }
        val (shared, varied) =
            ofRuns.flatMap { it.keys }.distinct().partition { name -> ofRuns.all { it[name] == ofRuns[0][name] } }
        return listOfNotNull(
                "Across the lattice, the Hamiltonian also has: ${shared.joinToString("; ", transform = ofRuns[0]::getValue)}."
                    .takeIf { shared.isNotEmpty() },
                "The script defines ${listed(varied)} for each run.".takeIf { varied.isNotEmpty() },
            )
            .joinToString(" ")
            .ifEmpty { null }
    }

    private fun method(): String {
        val walk: String? =
            spec.constrained?.let {
                val papers: List<Paper> =
                    listOfNotNull(
                        if (spec.isWalk) Paper.WALK else Paper.THERMAL_CONSTRAINT,
                        Paper.PHASELESS.takeIf { spec.decoupling.isComplex },
                        Paper.SELF_CONSISTENT.takeIf { _ -> it.trialState == Algorithm.Trial.SELF_CONSISTENT },
                    )
                val trial: String =
                    when (it.trialState) {
                        Algorithm.Trial.FREE -> if (spec.ground?.trial == null) "of free electrons" else "of our own"
                        Algorithm.Trial.HARTREE_FOCK ->
                            "from Hartree-Fock theory${it.effectiveU?.let { u -> " at U = ${plain(u)}" }.orEmpty()}"
                        Algorithm.Trial.SELF_CONSISTENT -> "that was iterated to self-consistency"
                    }
                "We used constrained-path quantum Monte Carlo ${cite(*papers.toTypedArray())}, an approximation, " +
                    "with ${it.walkers} walkers in each chain and a trial state $trial."
            }
        return when {
            spec.isClassical -> "We flipped single spins ${cite(Paper.METROPOLIS)}."
            walk != null -> walk
            spec.ground != null ->
                "We used projector quantum Monte Carlo ${cite(Paper.PROJECTOR, Paper.STABILIZATION)}."
            else ->
                "We used determinant quantum Monte Carlo ${cite(Paper.DETERMINANTS, Paper.STABILIZATION)} " +
                    "in the ${if (spec.canonical == null) "grand-canonical" else "canonical"} ensemble."
        }
    }

    private fun devices(): List<String> {
        fun sentence(applies: Boolean, text: String, paper: Paper): String? =
            if (applies) "$text ${cite(paper)}." else null
        if (spec.isClassical)
            return listOfNotNull(
                sentence(
                    spec.multiSpin?.hottest != null,
                    "All temperatures follow from one broad histogram",
                    Paper.BROAD_HISTOGRAM,
                )
            )
        val isDiscrete: Boolean = spec.algorithm.auxiliaryField == Algorithm.AuxiliaryField.DISCRETE
        val hasU: Boolean = spec.decoupling.onSiteCouplings().isNotEmpty() && spec.flavors == 2
        return listOfNotNull(
            sentence(
                hasU && isDiscrete,
                "The on-site interaction has a discrete auxiliary field",
                Paper.DISCRETE_FIELD,
            ),
            "${if (hasU) "The other" else "The"} interactions were written as squares of one-body operators, each with a discrete auxiliary field."
                .takeIf { !spec.isWalk && spec.decoupling.squares().isNotEmpty() },
            sentence(spec.system.hasLocalSpins, "The local spins are fermions with a frozen charge", Paper.KONDO),
            sentence(
                spec.system.coulomb.isNotEmpty(),
                "The long-range interaction has a Gaussian field on each site",
                Paper.LONG_RANGE,
            ),
            sentence(spec.decoupling.oscillators().isPresent, "The phonons move by hybrid Monte Carlo", Paper.HYBRID),
            sentence(
                spec.filling != null,
                "The chemical potential was tuned to the filling before measuring",
                Paper.TUNING,
            ),
            sentence(spec.ladder.isNotEmpty(), "Neighboring runs swapped their fields", Paper.TEMPERING),
            sentence(first.record.regions.isNotEmpty(), "Renyi entropies come from two replicas", Paper.REPLICAS),
            sentence(
                first.hasMeasured(snapshots),
                "Snapshots were drawn from each field configuration",
                Paper.SNAPSHOTS,
            ),
        )
    }

    private fun step(): String? {
        if (!spec.hasFields) return null
        val steps: String = numbers(runs.flatMap { it.steps }.map { plain(it.dtau, 4).toDouble() }, "and")
        val layers: String =
            if (runs.any { (it.spec.ground?.layers ?: 0) > 0 }) ", after layers of Gutzwiller factors" else ""
        val projection: String =
            if (spec.ground == null) "" else " The projection time was ${numbers(runs.map { it.beta / 2 })}$layers."
        return when (first.trotter) {
            extrapolated -> "All values are extrapolated to dtau = 0, linearly in dtau^2, from the time steps $steps."
            corrected ->
                "The time step was dtau = $steps, with counterterms that cancel most of its error of order dtau^2."
            else -> "The time step was dtau = $steps, in a symmetric splitting with an error of order dtau^2."
        } + projection
    }

    private fun sampling(): String =
        "${if (runs.size > 1) "Each of the ${runs.size} runs" else "The run"} made " +
            "${numbers(runs.map { run -> run.sweeps + run.earlier.sumOf { it.record.sweeps } })} measured sweeps in " +
            "${numbers(runs.map { it.outcome.record.chainSweeps.size })} independent chain${if (runs.all { it.spec.sampling.chains == 1 }) "" else "s"}, " +
            "each after ${numbers(runs.map { it.spec.sampling.warmup })} sweeps of warm-up. " +
            "Error bars are one standard deviation, from a jackknife over bins, and hold the statistical error only."

    private fun sign(): String? =
        when {
            spec.isClassical || spec.constrained != null -> null
            runs.all { it.isSignFree } ->
                "A sign problem is ruled out by ${listed(runs.mapNotNull { it.spec.decoupling.determinants.proof().orElse(null) }, "or")}."
            else ->
                "The sign was reweighted, and its ${if (runs.size > 1) "lowest " else ""}average was ${runs.map { it.peek(averageSign) }.minBy { it.mean }}."
        }

    private fun program(): String {
        val revisions: String = numbers(runs.map { REVISIONS.indexOf(it.spec.conventions) + 1 })
        return "The program was the DQMC workbench [$PROGRAM_KEY], version ${versionsOf(runs)}, " +
            "with revision $revisions of its methods and the seed ${listed(runs.map { "${it.seed}" }.distinct().take(MOST_LISTED))}" +
            if (runs.distinctBy { it.seed }.size > MOST_LISTED) ", among others." else "."
    }
}

/** The largest shift of each value by each cause, what the lattice does, and the warnings. */
private fun systematicErrors(runs: List<Run>): List<String> {
    val sampled: List<Run> = runs.filter { it.spec.hasFields }
    val causes: List<String> =
        sampled
            .flatMap { run -> run.systematicErrors.map { it.name to shifts(run, it) } }
            .groupBy({ it.first }, { it.second })
            .map { (cause, all) ->
                val largest: List<String> =
                    all.flatten().groupBy(Shift::name).values.map { shifts ->
                        "${shifts.maxBy { abs(it.size.mean) + it.size.error }}"
                    }
                "The ${if (runs.size > 1) "largest " else ""}estimates of the error from the $cause are ${listed(largest).ifEmpty { "zero" }}."
            }
    val unknown: String? =
        "The systematic errors of some runs were not estimated."
            .takeIf { sampled.any { it.systematicErrors.isEmpty() } }
    val thermalBias: String? =
        "The bias of the constraint was not estimated.".takeIf { runs.any { it.isApproximate && !it.spec.isWalk } }
    val sizes: List<String> =
        listOfNotNull(
            "The free electrons on ${if (runs.size > 1) "some of these lattices" else "this lattice"} show shell effects."
                .takeIf { runs.any { shellEffect(it) != null } },
            "Some correlations reach across half of the lattice.".takeIf { runs.any { longCorrelation(it) != null } },
        )
    val doubtful: List<Run> = runs.filter { it.warnings.isNotEmpty() }
    val doubts: String? =
        doubtful.firstOrNull()?.let {
            "WARNING, to settle before publishing: ${doubtful.size} run(s) have warnings, such as: ${it.warnings.first()}."
        }
    return causes + listOfNotNull(unknown, thermalBias) + sizes + listOfNotNull(doubts)
}

private const val NO_NOISE: Double = 1e-9

/** A systematic error of an observable, at the [place] in its table that a summary shows. */
private class Shift(val name: String, val place: String, val size: Estimate) {
    /** Of a constraint, only a size may be known. */
    override fun toString(): String =
        (if (size.mean == 0.0) "about ${plain(size.error, 1)} of either sign"
        else "${if (size.mean > 0) "+" else ""}$size") + " for $name$place"
}

private fun shifts(run: Run, cause: SystematicError): List<Shift> =
    biases(run, cause)
        .filterValues { it.error > NO_NOISE }
        .map { (observable, size) ->
            Shift(oneLine(observable.name), Summary.highlight(run.peek(observable)).place, size)
        }
