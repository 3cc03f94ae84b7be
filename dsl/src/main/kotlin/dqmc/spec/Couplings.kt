package dqmc.spec

import kotlinx.serialization.KSerializer
import kotlinx.serialization.Serializable
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.double
import kotlinx.serialization.json.int
import kotlinx.serialization.json.jsonPrimitive

/** The settings of a model's own, by name: numbers, indices, and lists with a number for each site. */
@Serializable(Couplings.AsObject::class)
internal data class Couplings(private val values: Map<String, Any> = emptyMap()) {
    /** A null or a zero is neither stored nor hashed, so a model can gain a coupling without losing its runs. */
    fun with(vararg settings: Pair<String, Any?>): Couplings =
        Couplings(
            (values + settings)
                .mapNotNull { (name, value) -> value?.takeUnless { it.equals(0.0) }?.let { name to it } }
                .toMap()
        )

    operator fun contains(name: String): Boolean = name in values

    operator fun get(name: String): Double = values[name] as Double? ?: 0.0

    fun index(name: String): Int? = values[name] as Int?

    fun bySite(name: String): List<Double>? = (values[name] as List<*>?)?.map { it as Double }

    val names: Set<String>
        get() = values.keys

    /** An absent coupling counts as the number 0. */
    fun isNumber(name: String): Boolean = values[name] is Double?

    val lists: Map<String, List<Double>>
        get() = values.filterValues { it is List<*> }.mapValues { bySite(it.key).orEmpty() }

    val isUniform: Boolean
        get() = values.values.none { it is List<*> }

    object AsObject : KSerializer<Couplings> {
        override val descriptor: SerialDescriptor = JsonObject.serializer().descriptor

        override fun serialize(encoder: Encoder, value: Couplings) =
            JsonObject.serializer().serialize(encoder, JsonObject(value.values.mapValues { toJson(it.value) }))

        override fun deserialize(decoder: Decoder): Couplings =
            Couplings(JsonObject.serializer().deserialize(decoder).mapValues { fromJson(it.value) })

        private fun toJson(value: Any?): JsonElement =
            if (value is List<*>) JsonArray(value.map(::toJson)) else JsonPrimitive(value as Number)

        private fun fromJson(json: JsonElement): Any =
            when {
                json is JsonArray -> json.map { it.jsonPrimitive.double }
                '.' in json.jsonPrimitive.content -> json.jsonPrimitive.double
                else -> json.jsonPrimitive.int
            }
    }
}
