package dqmc.bench

import dqmc.analysis.Estimate
import dqmc.dsl.Grid
import dqmc.dsl.Run
import dqmc.dsl.Session
import dqmc.dsl.averageSign
import dqmc.dsl.doubleOccupancy
import dqmc.dsl.energy
import dqmc.dsl.spinStructure
import dqmc.engine.Chain
import dqmc.run.median
import dqmc.run.timeEach
import dqmc.store.streamSeed
import dqmc.text.plain
import java.io.PrintStream
import kotlin.math.PI

private const val CHAINS = 16
private const val WARMUP = 60
private const val SAMPLES = 7

/** The time that one core needs for an error bar: the variance of a sweep, from a real run, times its duration. */
internal class ErrorBenchmark(private val beta: Double, private val sweeps: Int, private val out: PrintStream) {
    private class Aim(val name: String, val error: Double, val value: (Run) -> Estimate)

    private val aims =
        listOf(
            Aim("energy", 1e-4) { it[energy] },
            Aim("doubleOccupancy", 1e-4) { it[doubleOccupancy] },
            Aim("S(pi,pi)", 1e-2) { run -> run[spinStructure].at(PI, PI) },
        )

    fun run(sizes: List<List<Int>>, workloads: List<Workload>) {
        Session.current = Session.inMemory(Runtime.getRuntime().availableProcessors())
        val rows = sizes.flatMap { size -> workloads.map { row(size, it) } }
        out.println(
            "Seconds on one core to an error bar, at beta = ${plain(beta)}, from $sweeps sweeps in $CHAINS chains.\n"
        )
        out.println(
            Grid(listOf("lattice", "case", "ms/sweep", "sign") + aims.map { "${it.name} +- ${plain(it.error)}" }, rows)
        )
    }

    private fun row(size: List<Int>, workload: Workload): List<Any> {
        val run =
            workload.builder(size, beta).run {
                sweeps = this@ErrorBenchmark.sweeps
                chains = CHAINS
                warmup = WARMUP
                if (workload != Workload.SPINLESS) measure(spinStructure)
                start()
            }
        val sign = run[averageSign]
        // The run's own time would include the warm-up, and the cores' sharing of the machine.
        val chain = Chain(run.spec.simulation(), 0, run.spec.streamSeed, 0)
        timeEach(1.0, WARMUP / 4, chain::sweep)
        val sweep = median(List(SAMPLES) { timeEach(0.2, 1, chain::sweep) })
        val times = aims.map { aim ->
            // A model may lack the spin, and a lattice the momentum.
            runCatching { aim.value(run).error / aim.error }.map { plain(it * it * sweeps * sweep, 2) }.getOrDefault("")
        }
        return listOf(run.spec.lattice.size, "$workload", plain(1e3 * sweep, 3), plain(sign.mean, 2)) + times
    }
}
