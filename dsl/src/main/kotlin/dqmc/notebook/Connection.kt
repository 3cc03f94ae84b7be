package dqmc.notebook

import dqmc.store.reason
import dqmc.text.insist
import dqmc.text.oneLine
import dqmc.text.refuse
import java.io.IOException
import java.nio.file.Path
import kotlin.io.path.readText
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import kotlinx.serialization.json.Json

/** Jupyter's connection file: where a kernel listens, and the key that signs its messages. */
@Serializable
@Suppress("LongParameterList") // The fields of the file.
internal class Connection(
    val ip: String,
    val transport: String,
    val key: String,
    @SerialName("signature_scheme") val scheme: String = "hmac-sha256",
    @SerialName("shell_port") val shell: Int,
    @SerialName("control_port") val control: Int,
    @SerialName("iopub_port") val output: Int,
    @SerialName("stdin_port") val input: Int,
    @SerialName("hb_port") val heartbeat: Int,
) {
    fun address(port: Int): String = "tcp://${if (':' in ip) "[$ip]" else ip}:$port"

    companion object {
        private val json = Json { ignoreUnknownKeys = true }

        fun read(file: Path): Connection {
            val connection = runCatching {
                json.decodeFromString(serializer(), file.readText())
            }
                .getOrElse {
                    refuse(
                        "cannot read the connection file $file: ${(it as? IOException)?.reason() ?: "it is not one of Jupyter's"}"
                    )
                }
            // JeroMQ would stand in for ipc with a TCP port that the file does not name.
            insist(connection.transport == "tcp") { "the kernel speaks only tcp, not ${oneLine(connection.transport)}" }
            insist(
                connection.run {
                    ip.isNotBlank() && listOf(shell, control, output, input, heartbeat).all { it in 1..LAST_PORT }
                }
            ) {
                "the connection file $file must name an address and five ports"
            }
            insist(connection.key.isNotEmpty()) {
                "the connection file $file has no key, so anyone could run code in this kernel"
            }
            return connection
        }

        private const val LAST_PORT = 65_535
    }
}
