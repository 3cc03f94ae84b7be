package dqmc.store

import java.nio.file.NoSuchFileException
import kotlin.io.path.deleteIfExists
import kotlin.io.path.exists
import kotlin.io.path.moveTo
import kotlin.io.path.name

/**
 * The states of one chain or tuner, in files `NAME.SWEEPS.state`. A state does not depend on how far the run is to go.
 */
internal class Checkpoints(private val run: RunFolder, private val name: String, private val largestOnHeap: Long) {
    private val owner = "${run.path.name}/$name"

    private fun file(sweeps: Long) = run.path.resolve("$name.$sweeps.state")

    fun has(sweeps: Long): Boolean = file(sweeps).exists()

    /** The sweeps of the states on disk, most first. */
    fun stored(): List<Long> =
        run.files("$name.*.state").mapNotNull { it.name.split('.')[1].toLongOrNull() }.sortedDescending()

    fun read(sweeps: Long, onHeap: Long = largestOnHeap): State =
        StateFile.read(file(sweeps), owner, sweeps, minOf(onHeap, largestOnHeap))

    /** The furthest whole state up to [target] that [use] takes. Damaged files are named and set aside. */
    fun <T : Any> newest(target: Long, warn: (String) -> Unit, use: (State) -> T): T? =
        stored()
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

    fun drop(sweeps: LongRange) {
        writing(run.path) { stored().filter { it in sweeps }.forEach { file(it).deleteIfExists() } }
    }

    /** Deletes the states before [sweeps], but for those to [keep], and what a killed writer has left. */
    fun dropBefore(sweeps: Long, keep: Set<Long>) {
        stored().filter { it < sweeps && it !in keep }.forEach { file(it).deleteIfExists() }
        run.files("$name.*$TEMPORARY_SUFFIX").forEach { it.deleteIfExists() }
    }

    fun tryLock(): AutoCloseable? = tryLock(run.path.resolve("$name.lock"))
}
