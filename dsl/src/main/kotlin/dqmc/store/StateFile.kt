package dqmc.store

import dqmc.text.Refusal
import java.nio.ByteBuffer
import java.nio.file.Path
import java.util.zip.CRC32C
import kotlin.io.path.fileSize
import kotlin.io.path.readBytes

/** The engine's bytes for a chain or a tuner after some sweeps, and the time that those took. */
internal class State(val sweeps: Long, val seconds: Double, val bytes: ByteArray)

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
        val buffer = ByteBuffer.allocate(MARK.size + NUMBERS + name.size + state.bytes.size + Int.SIZE_BYTES)
        buffer
            .put(MARK)
            .putInt(FORMAT)
            .putInt(name.size)
            .put(name)
            .putLong(state.sweeps)
            .putDouble(state.seconds)
            .put(state.bytes)
        buffer.putInt(checksum(buffer.array()))
        file.writeAtomically(buffer.array())
    }

    fun read(file: Path, owner: String, sweeps: Long): State {
        fun check(condition: Boolean, problem: String) = checkWhole(file, condition, problem)
        val name = owner.toByteArray()
        check(
            file.fileSize() <= minOf(LARGEST.toLong(), Runtime.getRuntime().maxMemory() / 2),
            "it is too large for a state",
        )
        val buffer = ByteBuffer.wrap(file.readBytes())
        val end = buffer.limit() - Int.SIZE_BYTES
        check(end >= MARK.size + NUMBERS, "it is cut short")
        check(buffer.getInt(end) == checksum(buffer.array()), "its checksum is wrong")
        check(buffer.take(MARK.size).contentEquals(MARK), "it is no state file")
        checkFormat(file, buffer.int)
        check(buffer.int == name.size && end >= MARK.size + NUMBERS + name.size, "it belongs to another chain")
        check(buffer.take(name.size).contentEquals(name) && buffer.long == sweeps, "it belongs to another chain")
        return State(sweeps, buffer.double, buffer.take(end - buffer.position()))
    }

    private fun ByteBuffer.take(count: Int) = ByteArray(count).also(::get)

    private fun checksum(bytes: ByteArray) =
        CRC32C().apply { update(bytes, 0, bytes.size - Int.SIZE_BYTES) }.value.toInt()
}
