package dqmc.store

import dqmc.text.Refusal
import java.nio.ByteBuffer
import java.nio.channels.FileChannel
import java.nio.file.Path
import java.util.zip.CRC32C
import kotlin.io.path.fileSize
import kotlin.io.path.readBytes

/** The engine's bytes for a chain or a tuner after some sweeps, and the time that those took. */
internal class State(val sweeps: Long, val seconds: Double, val content: ByteBuffer) {
    val size: Int = content.limit()

    val bytes: ByteArray
        get() = ByteArray(size).also { content.get(0, it) }
}

internal class DamagedFileException(file: Path, problem: String, cause: Throwable? = null) :
    Refusal("$file is damaged: $problem", cause)

internal fun checkWhole(file: Path, condition: Boolean, problem: String) {
    if (!condition) throw DamagedFileException(file, problem)
}

internal fun checkFormat(file: Path, format: Int) {
    if (format > FORMAT) {
        throw Refusal(
            "$file has format version $format, but dqmc $programVersion reads up to version $FORMAT; use a newer dqmc"
        )
    }
}

/** A state on disk: a mark, the format, its owner, the sweeps, the seconds, the bytes, and a CRC-32C of all that. */
internal object StateFile {
    private val MARK = "DQMCSTAT".toByteArray()
    private const val NUMBERS = 2 * Int.SIZE_BYTES + Long.SIZE_BYTES + Double.SIZE_BYTES
    private const val LARGEST = Int.MAX_VALUE - 16

    fun write(file: Path, owner: String, state: State) {
        val name = owner.toByteArray()
        val buffer = ByteBuffer.allocate(MARK.size + NUMBERS + name.size + state.size + Int.SIZE_BYTES)
        buffer
            .put(MARK)
            .putInt(FORMAT)
            .putInt(name.size)
            .put(name)
            .putLong(state.sweeps)
            .putDouble(state.seconds)
            .put(state.content.duplicate())
        buffer.putInt(checksum(buffer))
        file.writeAtomically(buffer.array())
    }

    /** A file of more than [largestOnHeap] bytes is mapped into memory. */
    fun read(file: Path, owner: String, sweeps: Long, largestOnHeap: Long): State {
        fun check(condition: Boolean, problem: String) = checkWhole(file, condition, problem)
        val name = owner.toByteArray()
        val size = file.fileSize()
        check(size <= LARGEST, "it is too large for a state")
        val buffer =
            if (size <= largestOnHeap) ByteBuffer.wrap(file.readBytes())
            else FileChannel.open(file).use { it.map(FileChannel.MapMode.READ_ONLY, 0, size) }
        val end = buffer.limit() - Int.SIZE_BYTES
        check(end >= MARK.size + NUMBERS, "it is cut short")
        check(buffer.getInt(end) == checksum(buffer), "its checksum is wrong")
        check(buffer.take(MARK.size).contentEquals(MARK), "it is no state file")
        checkFormat(file, buffer.int)
        check(buffer.int == name.size && end >= MARK.size + NUMBERS + name.size, "it belongs to another chain")
        check(buffer.take(name.size).contentEquals(name) && buffer.long == sweeps, "it belongs to another chain")
        return State(sweeps, buffer.double, buffer.limit(end).slice())
    }

    private fun ByteBuffer.take(count: Int) = ByteArray(count).also(::get)

    private fun checksum(file: ByteBuffer) =
        CRC32C().apply { update(file.slice(0, file.limit() - Int.SIZE_BYTES)) }.value.toInt()
}
