package dqmc.text

import java.io.IOException
import java.io.OutputStream

/** Passes text on, and keeps the reason for a lost write, which a PrintStream would swallow. */
internal class Outlet(private val target: OutputStream, private val watch: (String) -> Unit = {}) : OutputStream() {
    /** A reader that has closed its pipe, as `head` does, wants no more, so nothing is lost then. */
    @Volatile
    var loss: String? = null
        private set

    override fun write(byte: Int) = write(byteArrayOf(byte.toByte()), 0, 1)

    override fun write(bytes: ByteArray, offset: Int, length: Int) {
        watch(bytes.decodeToString(offset, offset + length))
        try {
            target.write(bytes, offset, length)
        } catch (problem: IOException) {
            if (problem.message != "Broken pipe") loss = problem.message ?: "$problem"
            throw problem
        }
    }
}
