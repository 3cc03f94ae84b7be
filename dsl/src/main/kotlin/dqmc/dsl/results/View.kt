package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.run.Answer
import dqmc.run.Averages
import dqmc.spec.RegionSpec

/** Reads finished bins, with no waiting and no warnings. */
internal class View(private val answer: Answer, private val entropy: (RegionSpec) -> Estimate? = { null }) :
    Solution(answer.record.description) {
    override val mu: Double = answer.mu
    override val dtau: Double = spec.dtau

    private val averages =
        object : Averages by answer {
            override fun renyiEntropy(region: RegionSpec) = entropy(region)
        }

    override fun <T> get(observable: Observable<T>): T {
        observable.ensureMeasuredIn(spec)
        return Reader(spec, observable.name, averages).read(observable)
    }
}
