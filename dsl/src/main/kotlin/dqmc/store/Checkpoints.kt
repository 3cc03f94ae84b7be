package dqmc.store

import java.nio.file.NoSuchFileException
import java.nio.file.Path
import kotlin.io.path.deleteIfExists
import kotlin.io.path.exists
import kotlin.io.path.isWritable
import kotlin.io.path.moveTo
import kotlin.io.path.name
import kotlin.io.path.readText
import kotlin.io.path.writeText

/** The states of one chain or tuner, in files `NAME.SWEEPS.state`. They do not depend on the run's length. */
internal class Checkpoints(private val run: RunFolder, private val name: String, private val largestOnHeap: Long) {
    private val owner = "${run.path.name}/$name"

    private val mark: Path = run.path.resolve("$name.running")

    private fun file(sweeps: Long) = run.path.resolve("$name.$sweeps.state")

    val isWritable: Boolean
        get() = run.path.isWritable()

    fun has(sweeps: Long): Boolean = file(sweeps).exists()

    /** The sweeps of the states on disk, most first. */
    fun stored(names: List<String> = run.names()): List<Long> =
        states(names.filter { it.startsWith("$name.") })[name].orEmpty()

    fun read(sweeps: Long, onHeap: Long = largestOnHeap): State =
        StateFile.read(file(sweeps), owner, sweeps, minOf(onHeap, largestOnHeap))

    /** The furthest whole state up to [target] that [use] takes. Damaged files are named and set aside. */
    fun <T : Any> newest(target: Long, warn: (String) -> Unit, among: List<Long> = stored(), use: (State) -> T): T? =
        among
            .filter { it <= target }
            .firstNotNullOfOrNull { sweeps ->
                try {
                    use(read(sweeps))
                } catch (_: NoSuchFileException) {
                    null
                } catch (damage: DamagedFileException) {
                    setAside(sweeps, damage.message, warn)
                } catch (misfit: IllegalArgumentException) {
                    setAside(sweeps, "${file(sweeps)} is damaged: ${misfit.message}", warn)
                }
            }

    private fun setAside(sweeps: Long, problem: String?, warn: (String) -> Unit): Nothing? {
        warn("$problem; that chain continues from an earlier state, or starts again")
        runCatching { file(sweeps).moveTo(run.path.resolve("$name.$sweeps.damaged"), overwrite = true) }
        return null
    }

    fun write(state: State) = StateFile.write(file(state.sweeps), owner, state)

    fun drop(sweeps: LongRange, names: List<String>) {
        writing(run.path) { stored(names).filter { it in sweeps }.forEach { file(it).deleteIfExists() } }
    }

    /** Deletes the states before [sweeps], but for those to [keep], and what a killed writer has left. */
    fun dropBefore(sweeps: Long, keep: (names: List<String>) -> Set<Long>) {
        val names = run.names()
        (stored(names).filter { it < sweeps } - keep(names)).forEach(::drop)
        names
            .filter { it.startsWith("$name.") && it.endsWith(TEMPORARY_SUFFIX) }
            .map(run.path::resolve)
            .filter { it.isAbandoned() }
            .forEach { it.deleteIfExists() }
    }

    fun drop(sweeps: Long) {
        file(sweeps).deleteIfExists()
    }

    /**
     * Tells `status` on any node that this process works on the chain, for so long at least; with 0, that it has
     * stopped.
     */
    fun markRunning(seconds: Double) {
        runCatching {
            if (seconds == 0.0) mark.deleteIfExists()
            else mark.writeText("${Owner.self} ${System.currentTimeMillis() + (1000 * minOf(seconds, 1e9)).toLong()}")
        }
    }

    val isRunning: Boolean
        get() {
            val claim = runCatching { mark.readText().split(' ') }.getOrNull()?.takeIf { it.size == 2 }
            val isClaimed =
                claim != null &&
                    !Owner.hasEnded(claim[0]) &&
                    System.currentTimeMillis() < (claim[1].toLongOrNull() ?: 0)
            return isClaimed || run.path.resolve("$name.lock").exists() && tryLock()?.close() == null
        }

    fun tryLock(): AutoCloseable? = tryLock(run.path.resolve("$name.lock"))
}

/** For each chain or tuner, the sweeps of its states among the names of a run's files, most first. */
internal fun states(names: List<String>): Map<String, List<Long>> =
    names
        .filter { it.endsWith(".state") }
        .map { it.split('.') }
        .filter { it.size == 3 }
        .groupBy({ it[0] }) { it[1].toLongOrNull() }
        .mapValues { it.value.filterNotNull().sortedDescending() }
