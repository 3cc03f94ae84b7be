package dqmc.dsl

import kotlin.properties.ReadWriteProperty
import kotlin.reflect.KProperty

/** A numeric setting of a builder. It is checked as it is assigned, so that an error points at the right line. */
internal class Setting(
    private val expectation: String,
    private val example: String,
    private val accepts: (Double) -> Boolean,
) : ReadWriteProperty<Any, Number> {
    var value: Number? = null
        private set

    val double: Double?
        get() = value?.toDouble()

    val int: Int?
        get() = value?.toInt()

    /** Reading a default would turn `U = U`, meant for the script's own U, into a silent U = 0. */
    override fun getValue(thisRef: Any, property: KProperty<*>): Number =
        value
            ?: fail(
                "${property.name} is read before it is set. Inside the braces that name means the setting: " +
                    "set it first, or give your own variable another name"
            )

    override fun setValue(thisRef: Any, property: KProperty<*>, value: Number) {
        tookCount.set(expectation.startsWith(WHOLE))
        ensure(value.toDouble().isFinite() && accepts(value.toDouble())) {
            "${property.name} must be $expectation, not $value; write ${property.name} = $example, for example"
        }
        this.value = value
    }

    companion object {
        private const val WHOLE = "a whole number"

        /** Whether the setting last assigned on this thread is a count, for which an integer division is no mistake. */
        val tookCount: ThreadLocal<Boolean> = ThreadLocal.withInitial { false }

        fun finite(example: String): Setting = Setting("a finite number", example) { true }

        fun positive(example: String): Setting = Setting("a positive number", example) { it > 0 }

        fun whole(example: String): Setting = Setting(WHOLE, example) { it == it.toInt().toDouble() }

        fun count(least: Int, example: String, most: Int = Int.MAX_VALUE): Setting =
            Setting("$WHOLE from $least to $most", example) { it >= least && it <= most && it % 1 == 0.0 }
    }
}

/** Refuses two settings that say the same thing. */
internal fun atMostOne(vararg settings: Pair<String, Any?>) {
    val given = settings.filter { it.second != null }.map { it.first }
    ensure(given.size <= 1) {
        "both ${given[0]} and ${given[1]} are set, but one decides the other; remove one of them"
    }
}
