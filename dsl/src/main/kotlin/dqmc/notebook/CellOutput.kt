package dqmc.notebook

import dqmc.report.Html
import dqmc.text.Console
import java.io.ByteArrayOutputStream
import java.io.OutputStream
import java.io.PrintStream
import java.util.UUID

/**
 * What the user's code shows, in order, until the kernel sends it. That code may be stopped anywhere, so it touches no
 * socket.
 */
internal class CellOutput {
    private class Piece(val type: String, val content: Map<String, Any?>, val text: ByteArrayOutputStream? = null)

    private val pieces = mutableListOf<Piece>()

    /** The display that holds the progress bar of this cell, once it has one. */
    private var bar: String? = null
    private var isBarShown = false

    val out: PrintStream = stream("stdout")
    val err: PrintStream = stream("stderr")

    val console: Console =
        object : Console(out, err, isTerminal = true, outIsTerminal = true) {
            override fun status(line: String, fraction: Double?) =
                showBar(
                    mapOf(
                        "text/plain" to line,
                        "text/html" to "<progress value=\"${fraction ?: 0}\"></progress> ${Html.escape(line)}",
                    )
                )

            override fun clearStatus() = showBar(null)
        }

    private fun stream(name: String): PrintStream =
        PrintStream(
            object : OutputStream() {
                override fun write(byte: Int) = write(byteArrayOf(byte.toByte()), 0, 1)

                override fun write(bytes: ByteArray, offset: Int, length: Int) {
                    if (name == "stdout") console.heard(bytes.decodeToString(offset, offset + length))
                    append(name, bytes, offset, length)
                }
            },
            true,
            Charsets.UTF_8,
        )

    @Synchronized
    private fun append(name: String, bytes: ByteArray, offset: Int, length: Int) {
        val last =
            pieces.lastOrNull()?.takeIf { it.content["name"] == name }
                ?: Piece("stream", mapOf("name" to name), ByteArrayOutputStream()).also(pieces::add)
        last.text?.write(bytes, offset, length)
    }

    @Synchronized
    private fun showBar(data: Map<String, String>?) {
        if (data == null && !isBarShown) return
        val type = if (bar == null) "display_data" else "update_display_data"
        bar = bar ?: "${UUID.randomUUID()}"
        isBarShown = data != null
        add(
            type,
            mapOf(
                "data" to (data ?: mapOf("text/plain" to "")),
                "metadata" to emptyMap<String, Any>(),
                "transient" to mapOf("display_id" to bar),
            ),
        )
    }

    @Synchronized
    fun add(type: String, content: Map<String, Any?>) {
        ((content["data"] as? Map<*, *>)?.get("text/plain") as? String)?.let(console::heard)
        pieces += Piece(type, content)
    }

    @Synchronized
    fun startCell() {
        bar = null
        isBarShown = false
    }

    /** The types and contents of the messages so far. */
    @Synchronized
    fun take(): List<Pair<String, Map<String, Any?>>> =
        pieces
            .map { piece ->
                piece.type to
                    (piece.text?.let { piece.content + ("text" to it.toString(Charsets.UTF_8)) } ?: piece.content)
            }
            .also { pieces.clear() }
}
