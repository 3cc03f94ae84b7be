package dqmc.run

import dqmc.engine.Chain
import dqmc.engine.FillingTuner
import dqmc.engine.Simulation
import dqmc.engine.internal.walk.TrialSearch
import dqmc.spec.RunSpec
import dqmc.spec.companions
import dqmc.store.State
import dqmc.store.streamSeed
import dqmc.text.plain

/** What is found before the chains start: the μ of a filling, or the trial state of a walk. */
internal class Tuning(private val spec: RunSpec, states: List<State> = emptyList()) {
    /** The mean of the tuners'. */
    val mu: Double =
        if (spec.filling == null || states.isEmpty()) spec.mu
        else states.map { FillingTuner.readMu(it.bytes) }.average()

    val search: TrialSearch? =
        states.firstOrNull()?.takeIf { spec.isWalk }?.let { state -> newSearch(spec).apply { restore(state.bytes) } }

    /** A chain before its first sweep, with its companions. */
    fun chain(warmup: Int, index: Int): Chain =
        Chain(simulation(spec), warmup, spec.streamSeed, index).also { chain ->
            spec.companions.forEach { chain.accompany({ simulation(it.spec) }, it.spec.streamSeed, it.period) }
        }

    private fun simulation(of: RunSpec): Simulation =
        search?.let { of.fermionSimulation().guidedBy(it.trial(checkNotNull(of.constrained).otherTrial)) }
            ?: of.simulation(mu)

    companion object {
        fun tasks(spec: RunSpec): Int = if (spec.isWalk) 1 else if (spec.filling == null) 0 else spec.sampling.chains

        /** The steps of each task. */
        fun steps(spec: RunSpec): Int =
            spec.thermal?.tuningSweeps ?: TrialSearch.steps(checkNotNull(spec.constrained).trialState)

        private fun newSearch(spec: RunSpec) =
            TrialSearch(spec.fermionSimulation().setup(), checkNotNull(spec.constrained).trialSweeps, spec.streamSeed)

        /** [report] hears of each iteration toward a trial state. */
        fun stepper(spec: RunSpec, index: Int, report: (String) -> Unit): Stepper {
            spec.filling?.let { filling ->
                val tuner = FillingTuner(spec.fermionSimulation(), filling, steps(spec), spec.streamSeed, index)
                return Stepper(tuner::sweep, { tuner.sweeps().toLong() }, tuner::save, tuner::restore)
            }
            val search = newSearch(spec)
            fun step() {
                val before = search.iterations().size
                search.step()
                search.iterations().drop(before).forEach {
                    report(
                        "trial state ${before + 1} (effective U = ${plain(it.effectiveU(), 3)}): " +
                            "energy ${plain(it.energy(), 4)}, occupations off by ${plain(it.misfit(), 2)}"
                    )
                }
            }
            return Stepper(::step, { search.stepsMade().toLong() }, search::save, search::restore)
        }
    }
}
