package dqmc.store

import java.security.MessageDigest
import java.util.HexFormat
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive

/** SHA-256 digests, in hexadecimal. */
internal object Fingerprint {
    fun of(text: String): String =
        HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.toByteArray()))

    fun of(json: JsonElement): String = of(canonical(json))

    /** Independent of the order of properties, and of how a JVM prints a double. */
    private fun canonical(json: JsonElement): String =
        when (json) {
            is JsonObject ->
                json.toSortedMap().entries.joinToString(",", "{", "}") { "${it.key}:${canonical(it.value)}" }
            is JsonArray -> json.joinToString(",", "[", "]") { canonical(it) }
            is JsonPrimitive ->
                if (!json.isString && '.' in json.content) (json.content.toDouble() + 0.0).toRawBits().toString(16)
                else json.toString()
        }
}
