package dqmc.notebook

import dqmc.dsl.Session
import dqmc.host.ExitCode
import dqmc.host.SCRIPT_EXTENSION
import dqmc.host.explain
import dqmc.repl.Dialog
import dqmc.repl.Help
import dqmc.store.programVersion
import kotlin.concurrent.thread
import kotlin.system.exitProcess

/** Answers a Jupyter client with the REPL's interpreter. */
internal class Kernel(private val sockets: Sockets, private val output: CellOutput, private val session: Session) {
    private val dialog = Dialog(session, showsEachValue = false)
    private var count = 0

    /** The cell to which output goes, also after its end. */
    private var cell: Request? = null

    @Volatile private var turn: Dialog.Turn? = null

    @Volatile private var interruptedAt: Long? = null

    fun serve(): Nothing {
        session.display = { output.add("display_data", Rendering.of(it)) }
        thread(isDaemon = true) {
            while (true) sockets.control.next(-1)?.let { handle(sockets.control, it, ::answerAtOnce) }
        }
        sockets.publish("status", null, mapOf("execution_state" to "starting"))
        while (true) {
            sockets.shell.next(POLL_MILLISECONDS)?.let(::serveShell)

            flush()
        }
    }

    /**
     * The cells that wait behind a failed one would run on what it has not defined. Those sent after its reply do run.
     */
    private fun serveShell(request: Request) {
        var waiting = emptyList<Request>()
        handle(sockets.shell, request) {
            answer(it).also { reply ->
                if (
                    request.type == "execute_request" &&
                        reply?.get("status") == "error" &&
                        request["stop_on_error"] != "false"
                )
                    waiting = generateSequence { sockets.shell.next(POLL_MILLISECONDS) }.toList()
            }
        }
        waiting.forEach { next ->
            handle(sockets.shell, next) {
                if (it.type == "execute_request") mapOf("status" to "aborted") else answer(it)
            }
        }
    }

    /** Cancels the runs of the cell. Code that goes on all the same is then given up. */
    fun interrupt() {
        turn?.let {
            interruptedAt = interruptedAt ?: System.nanoTime()
            it.cancel()
        }
    }

    fun shutDown(): Nothing {
        session.scheduler.backend.stop()
        Thread.sleep(POLL_MILLISECONDS.toLong())
        exitProcess(ExitCode.OK)
    }

    private fun handle(
        channel: Sockets.Requests,
        request: Request,
        answer: (Request) -> Map<String, Any?>?,
    ) {
        sockets.publish("status", request, mapOf("execution_state" to "busy"))
        val reply = runCatching {
            answer(request)?.let { mapOf("status" to "ok") + it }
        }
            .getOrElse { failure(explain(it)) }
        reply?.let { channel.reply(request, it) }
        sockets.publish("status", request, mapOf("execution_state" to "idle"))
        if (request.type == "shutdown_request") shutDown()
    }

    private fun failure(message: String) =
        mapOf(
            "status" to "error",
            "ename" to "Error",
            "evalue" to message.lines().first(),
            "traceback" to message.lines(),
        )

    private fun answerAtOnce(request: Request): Map<String, Any?>? =
        when (request.type) {
            "kernel_info_request" -> INFO
            "interrupt_request" -> emptyMap<String, Any>().also { interrupt() }
            "shutdown_request" -> mapOf("restart" to (request["restart"] == "true"))
            "comm_info_request" -> mapOf("comms" to emptyMap<String, Any>())
            // This kernel has no target that a client could open.
            "comm_open" ->
                null.also {
                    sockets.publish(
                        "comm_close",
                        request,
                        mapOf("comm_id" to request["comm_id"], "data" to emptyMap<String, Any>()),
                    )
                }
            "history_request" -> mapOf("history" to emptyList<Any>())
            else -> null
        }

    private fun answer(request: Request): Map<String, Any?>? {
        val code = request["code"].orEmpty()
        // The protocol counts code points.
        val cursor =
            code.offsetByCodePoints(
                0,
                (request["cursor_pos"]?.toIntOrNull() ?: 0).coerceIn(0, code.codePointCount(0, code.length)),
            )
        return when (request.type) {
            "execute_request" -> execute(request, code)
            "complete_request" -> complete(code.take(cursor))
            "inspect_request" -> inspect(code, cursor)
            "is_complete_request" ->
                if (dialog.isIncomplete(code)) mapOf("status" to "incomplete", "indent" to "")
                else mapOf("status" to "complete")
            else -> answerAtOnce(request)
        }
    }

    private fun execute(request: Request, code: String): Map<String, Any?> {
        val isSilent = request["silent"] == "true"
        if (!isSilent && request["store_history"] != "false") count++
        val number = mapOf("execution_count" to count)
        if (!isSilent) sockets.publish("execute_input", request, number + ("code" to code))
        cell = request.takeUnless { isSilent }
        output.startCell()
        interruptedAt = null
        val running = dialog.Turn(code) { output.add("execute_result", Rendering.of(it) + number) }.also { turn = it }
        while (!running.await()) {
            flush()
            if (interruptedAt?.let { System.nanoTime() - it > PATIENCE_NANOSECONDS } == true) running.abandon()
        }
        turn = null
        output.console.clearStatus()
        val error = running.problem?.let(::failure)?.also { output.add("error", it - "status") }
        flush()
        return number + (error ?: mapOf("user_expressions" to emptyMap<String, Any>(), "payload" to emptyList<Any>()))
    }

    private fun flush() = output.take().forEach { (type, content) -> cell?.let { sockets.publish(type, it, content) } }

    private fun complete(before: String): Map<String, Any?> {
        val word = before.takeLastWhile(Char::isJavaIdentifierPart)
        val end = before.codePointCount(0, before.length)
        return mapOf(
            "matches" to dialog.completions(before).filter { it.startsWith(word) }.sorted(),
            "cursor_start" to end - word.codePointCount(0, word.length),
            "cursor_end" to end,
            "metadata" to emptyMap<String, Any>(),
        )
    }

    /** Of the name at the cursor, or else of the nearest one before it. */
    private fun inspect(code: String, cursor: Int): Map<String, Any?> {
        val upToName = code.take(cursor) + code.drop(cursor).takeWhile(Char::isJavaIdentifierPart)
        val help =
            Regex("[A-Za-z]\\w*")
                .findAll(upToName.substringAfterLast('\n'))
                .toList()
                .asReversed()
                .firstNotNullOfOrNull { Help.find(it.value) }
        return mapOf(
            "found" to (help != null),
            "data" to listOfNotNull(help).associateBy { "text/plain" },
            "metadata" to emptyMap<String, Any>(),
        )
    }

    private companion object {
        const val POLL_MILLISECONDS = 100
        const val PATIENCE_NANOSECONDS = 1_500_000_000L

        val INFO =
            mapOf(
                "protocol_version" to Wire.PROTOCOL,
                "implementation" to "dqmc",
                "implementation_version" to programVersion,
                "banner" to "dqmc $programVersion. Type :help for help.",
                "language_info" to
                    mapOf(
                        "name" to "kotlin",
                        "version" to "${KotlinVersion.CURRENT}",
                        "mimetype" to "text/x-kotlin",
                        "file_extension" to ".$SCRIPT_EXTENSION",
                        "pygments_lexer" to "kotlin",
                        "codemirror_mode" to "text/x-kotlin",
                    ),
            )
    }
}
