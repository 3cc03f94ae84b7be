package dqmc.notebook

import dqmc.text.oneLine
import dqmc.text.refuse
import java.io.PrintStream
import kotlin.concurrent.thread
import org.zeromq.SocketType
import org.zeromq.ZContext
import org.zeromq.ZMQ

private const val LARGEST_MESSAGE = 64L shl 20

/** The five sockets of a kernel. [shell] and [control] each belong to one thread. */
internal class Sockets(private val connection: Connection, private val log: PrintStream) {
    private val context = ZContext()
    private val wire = Wire(connection)
    private val output = bound(SocketType.PUB, connection.output)

    val shell: Requests = Requests(bound(SocketType.ROUTER, connection.shell))
    val control: Requests = Requests(bound(SocketType.ROUTER, connection.control))

    init {
        bound(SocketType.ROUTER, connection.input)
        val heartbeat = bound(SocketType.REP, connection.heartbeat)
        thread(isDaemon = true) { while (true) heartbeat.receive(-1)?.let { heartbeat.send(it) } }
    }

    inner class Requests(private val socket: ZMQ.Socket) {
        /** Null if none comes in time, or if it is not to be trusted. */
        fun next(milliseconds: Int): Request? =
            socket.receive(milliseconds)?.let { frames ->
                wire.read(frames) ?: null.also { log.println("dqmc: ignored a message without a valid signature") }
            }

        fun reply(request: Request, content: Map<String, Any?>) =
            socket.send(wire.write(request.route, request.type.replace("_request", "_reply"), request, content))
    }

    @Synchronized
    fun publish(type: String, parent: Request?, content: Map<String, Any?>) =
        output.send(wire.write(listOf(type.toByteArray()), type, parent, content))

    private fun bound(type: SocketType, port: Int): ZMQ.Socket =
        context.createSocket(type).apply {
            maxMsgSize = LARGEST_MESSAGE
            // At any limit, ZeroMQ would drop the output that a client is slow to take.
            sndHWM = 0
            setIPv6(':' in connection.ip)
            runCatching { bind(connection.address(port)) }
                .onFailure { refuse("cannot listen on ${oneLine(connection.address(port))}: ${it.message}") }
        }

    private fun ZMQ.Socket.receive(milliseconds: Int): List<ByteArray>? {
        receiveTimeOut = milliseconds
        return generateSequence(recv()) { if (hasReceiveMore()) recv() else null }.toList().ifEmpty { null }
    }

    private fun ZMQ.Socket.send(frames: List<ByteArray>) = frames.forEachIndexed { k, frame ->
        send(frame, if (k < frames.lastIndex) ZMQ.SNDMORE else 0)
    }
}
