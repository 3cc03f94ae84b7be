package dqmc.run

import dqmc.engine.Chain
import dqmc.engine.internal.chain.Excursion
import dqmc.engine.internal.chain.StateReader
import dqmc.engine.internal.chain.StateWriter
import dqmc.spec.MethodSpec
import dqmc.store.Checkpoints
import dqmc.store.RunFolder
import dqmc.store.RunRecord
import dqmc.store.State
import dqmc.store.streamSeed
import java.nio.ByteBuffer
import kotlin.io.path.isWritable

/** A pair and a flipped spin, each in two directions. */
private const val SIDES = 4

/** A warm-up of this length has time for all sides. */
private const val LOOKING_SWEEPS = 240
private const val LARGEST_STATE = 1 shl 25

/** The cost of a sweep on 8×8 at β = 20, where the look takes a few seconds. */
private const val DEAREST = 1.2e8

/**
 * The last stage of a run whose warm-up has not settled whether it stands in the right sector: it tests the neighbors
 * again.
 */
internal class SecondLook(private val record: RunRecord, folder: RunFolder?) {
    private val spec = record.description

    /** The look goes on from the last state of the first chain, and is stored under the sweeps of that. */
    private val sweeps = spec.sampling.warmup.toLong() + record.sweepsOf(0)
    private val checkpoints = folder?.let { Checkpoints(it, "look", Long.MAX_VALUE) }

    fun stored(warn: (String) -> Unit): List<Excursion>? =
        checkpoints
            ?.takeIf { it.has(sweeps) }
            ?.newest(sweeps, warn, listOf(sweeps)) { state ->
                StateReader(state.content).run { List(integer(0, Excursion.MOST)) { Excursion.read(this) } }
            }

    /** Simulates and stores the look. It finds nothing in a run that is too large for it. */
    fun make(mu: Double, last: State): List<Excursion> {
        if (Task.cost(spec) > DEAREST || last.size > LARGEST_STATE) return emptyList()
        val simulation = spec.copy(method = MethodSpec.Reweighted).simulation(mu)
        val found =
            (0..<SIDES).flatMap { side ->
                val chain = Chain(simulation, spec.sampling.warmup, spec.streamSeed, side)
                // A constrained path has no fields to go on with.
                if (spec.constrained == null) chain.restore(last.bytes)
                chain.lookAround(LOOKING_SWEEPS, side)
            }
        val out = StateWriter().apply { integers(found.size) }
        found.forEach { it.write(out) }
        if (checkpoints?.isWritable == true) checkpoints.write(State(sweeps, 0.0, ByteBuffer.wrap(out.toBytes())))
        return found
    }
}
