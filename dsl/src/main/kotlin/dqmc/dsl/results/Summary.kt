package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.spec.AlgorithmSpec
import dqmc.spec.RunSpec
import dqmc.spec.electronsText
import dqmc.spec.rung
import dqmc.text.durationText
import dqmc.text.oneLine
import dqmc.text.plain

/** The text that stands for a run or an exact solution. It is ASCII, apart from the user's own names. */
internal object Summary {
    /**
     * One estimate that stands for an observable, where in its table or series that is, the axis of a series, and why
     * this entry is shown.
     */
    class Highlight(val estimate: Estimate, val place: String, val axis: String? = null, private val why: String = "") {
        override fun toString(): String = "$estimate$place$why"
    }

    fun of(run: Run): String {
        val remarks = Notes.of(run).map { "note: $it" } + run.warnings.map { "warning: $it" }
        val beyond =
            beyondErrorBars(run).let {
                if (it.isEmpty()) it else listOf("", "beyond the error bars:") + it.map { line -> "  $line" }
            }
        return block(
            heading(run),
            parameters(run) +
                "" +
                values(run.observables, run::peek) +
                listOfNotNull(run.pictures?.toString()) +
                Constraint.release(run) +
                beyond +
                "" +
                performance(run) +
                remarks,
        )
    }

    fun parameters(run: Run): List<String> {
        val chains = run.outcome.record.chainSweeps.size
        val sampling =
            "${run.sweeps} sweeps in $chains chains, after ${run.spec.sampling.warmup} each of warm-up; seed = ${run.seed}"
        return settings(run) +
            addedLine(run.spec) +
            fieldsText(run.spec) +
            sampling +
            listOfNotNull(
                run.steps
                    .takeIf { it.size > 1 }
                    ?.joinToString(", ", "extrapolated from ") { "dtau = ${plain(it.dtau, 4)} (${it.sweeps} sweeps)" }
            ) +
            choices(run.spec.algorithm) +
            Constraint.settings(run)
    }

    /** Of a solution that is not a run. */
    fun of(kind: String, solution: Solution, observables: List<Observable<*>>): String =
        block(
            "$kind ${heading(solution)}",
            settings(solution) + addedLine(solution.spec) + "" + values(observables) { solution[it] },
        )

    private fun addedLine(spec: RunSpec): List<String> = listOfNotNull(addedText(spec)?.let { "added: $it" })

    private fun block(heading: String, lines: List<String>) =
        (listOf(heading) + lines.map { "  $it".trimEnd() }).joinToString("\n")

    fun heading(solution: Solution): String =
        (solution as? Run)?.label?.takeIf { it.isNotEmpty() }?.let { "${oneLine(it)}: " }.orEmpty() +
            "${solution.spec.system.model.name} ${solution.spec.lattice}, ${solution.sites} site${if (solution.sites == 1) "" else "s"}"

    private fun settings(solution: Solution): List<String> {
        val spec = solution.spec
        val couplings =
            solution.couplings.map { (name, value) -> settingText(name, plain(value)) } +
                variedTerms(spec.system).values +
                listOfNotNull("flavors = ${spec.flavors}".takeIf { spec.flavors != 2 }) +
                solution.type.remarks(spec) +
                solution.ownParameters.map { (name, value) -> "${oneLine(name)} = ${plain(value)}" }
        val temperature = "beta = ${plain(spec.beta)} (temperature = ${plain(solution.temperature)})"
        if (spec.isClassical) return listOf((couplings + temperature).joinToString())
        val kind = if (solution.trotter == corrected) "corrected" else "atStep"
        val slices =
            if (solution.dtau == 0.0) ""
            else " (${solution.slices / if (spec.isWalk) 2 else 1} slices), trotter = $kind"
        spec.ground?.let { ground ->
            val window = if (ground.window == 0) "" else " around a window of ${plain(ground.window * spec.step)}"
            val layers = if (ground.layers == 0) "" else ", trialState = gutzwiller (${ground.layers} layers)"
            val projection = if (solution is Run) ", projection = ${plain(spec.beta / 2)}$window$layers" else ""
            val reach = if (ground.tauSlices == 0) "" else ", tauMax = ${plain(spec.ensemble.span.beta())}"
            return listOf(
                couplings.joinToString(),
                "ground state of ${spec.electronsText()}$projection$reach, dtau = ${plain(solution.dtau)}$slices",
            )
        }
        return listOf(couplings.joinToString(), "$temperature, dtau = ${plain(solution.dtau)}$slices", charge(solution))
    }

    private fun charge(solution: Solution): String {
        val spec = solution.spec
        if (spec.canonical != null) return "canonical, with ${spec.electronsText()}"
        val mu = (solution as? Run)?.takeIf { spec.filling != null }?.answer?.uncertainMu?.takeUnless { it.isExact }
        val (absolute, shifted) =
            mu?.let { it to it - spec.system.halfFillingShift }
                ?: (plain(solution.mu) to plain(solution.muFromHalfFilling))
        val tuned = spec.filling?.let { ", tuned for filling = ${plain(it)}" }.orEmpty()
        return "mu = $absolute${if (spec.system.variedU == null) " (muFromHalfFilling = $shifted)" else ""}$tuned"
    }

    private fun choices(algorithm: AlgorithmSpec): List<String> {
        fun AlgorithmSpec.named() =
            mapOf(
                "acceptance" to acceptance,
                "auxiliaryField" to auxiliaryField,
                "kinetic" to kinetic,
                "stabilization" to stabilization,
                "blockSlices" to blockSlices,
                "globalMoves" to globalMoves,
                "maxDrift" to maxDrift,
            )
        val defaults = AlgorithmSpec().named()
        val chosen = algorithm.named().filter { (name, value) -> value != defaults[name] }
        fun word(value: Any?) = value.toString().lowercase().replace(Regex("_(.)")) { it.groupValues[1].uppercase() }
        return if (chosen.isEmpty()) emptyList()
        else listOf(chosen.entries.joinToString { "${it.key} = ${word(it.value)}" })
    }

    private fun values(observables: List<Observable<*>>, read: (Observable<*>) -> Any?): List<String> {
        val width = observables.maxOf { it.name.length }
        return observables.map { observable ->
            val text =
                try {
                    highlight(read(observable)).let {
                        "${if (it.estimate.mean < 0) "" else " "}$it"
                    }
                } catch (undefined: DqmcException) {
                    " (${undefined.message})"
                }
            "${oneLine(observable.name).padEnd(width)} $text"
        }
    }

    /** The largest value over momenta; otherwise the second entry, which for a displacement is a neighbor. */
    fun highlight(value: Any?): Highlight =
        when (value) {
            is TauSeries ->
                (value.grid.size - 1).div(2).let {
                    Highlight(value.atSlice(it), " at tau = ${plain(value.grid[it])}", "tau")
                }
            is Series -> Highlight(value.value(0), " at m = 0", "m")
            is Table<*> -> {
                val isPeak = value is MomentumTable<*>
                val entry =
                    if (isPeak) peakCandidates(value).maxBy { highlight(it.value()).estimate.mean } else value.headline
                val inner = highlight(entry.value())
                val table = "the table${inner.axis?.let { " at that $it" }.orEmpty()}"
                val staggered =
                    (value as? MomentumTable<*>)?.takeIf { it.hidesStaggered }?.let { highlight(it.staggered) }
                if (staggered != null && staggered.estimate.mean > inner.estimate.mean * (1 + 1e-9))
                    Highlight(
                        staggered.estimate,
                        " staggered${staggered.place.replace(" at", ",")}",
                        why = ", above all of $table",
                    )
                else
                    Highlight(
                        inner.estimate,
                        " at ${value.describe(entry.place)}${inner.place.replace(" at", ",")}",
                        why = if (isPeak) ", the largest in $table" else "",
                    )
            }
            else -> Highlight(value as Estimate, "")
        }

    /** A correlation is not connected, so at q = 0 that of charges or bonds holds the square of their mean. */
    private fun peakCandidates(table: Table<*>) =
        if (listOf("charge", "dimer", "bond").any(table.reader.observable::startsWith))
            table.entries.drop(1).ifEmpty { table.entries }
        else table.entries

    fun performance(run: Run): String {
        val outcome = run.outcome
        fun percent(name: String, rate: Double) = "$name ${plain(100 * rate, 3)}%".takeIf { rate.isFinite() }
        val drift = "worst drift ${plain(run.worstDrift, 2)} (${plain(outcome.blockSlices, 2)} slices a block)"
        return listOfNotNull(
                percent("acceptance", outcome.acceptanceRate),
                percent("global moves", outcome.globalAcceptanceRate),
                outcome.swapRates.getOrNull(run.spec.rung - 1)?.let { percent("swaps with the run before", it) },
                outcome.swapRates.getOrNull(run.spec.rung)?.let { percent("swaps with the next run", it) },
                drift.takeIf { !run.spec.isClassical && !run.spec.isWalk },
                "time ${durationText(run.seconds)} summed over cores",
            )
            .joinToString()
    }
}
