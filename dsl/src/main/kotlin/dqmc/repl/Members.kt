package dqmc.repl

import dqmc.host.Vocabulary
import java.lang.reflect.Modifier
import kotlin.reflect.KCallable
import kotlin.reflect.KClass
import kotlin.reflect.KType
import kotlin.reflect.KTypeParameter
import kotlin.reflect.KVisibility
import kotlin.reflect.full.extensionReceiverParameter
import kotlin.reflect.full.instanceParameter

/** What can follow a dot: the members of a type, and the extensions that the language and Kotlin give it. */
internal object Members {
    private val PACKAGES =
        listOf("dqmc.dsl") +
            listOf("", ".plot", ".fit", ".scaling", ".spectrum", ".table").map { "dqmc.analysis$it" } +
            listOf(
                "kotlin",
                "kotlin.ranges",
                "java.util",
                "java.io",
                "java.lang",
                "org.jetbrains.kotlinx.multik.ndarray.data",
            )

    private val BUILT_IN: Map<String, KClass<*>> =
        listOf(
                Int::class,
                Long::class,
                Double::class,
                Boolean::class,
                String::class,
                List::class,
                Set::class,
                Map::class,
                Iterable::class,
                DoubleArray::class,
                IntArray::class,
            )
            .associateBy { it.simpleName.orEmpty() }

    private val LIBRARY =
        listOf(
            "kotlin.collections.CollectionsKt",
            "kotlin.collections.MapsKt",
            "kotlin.collections.ArraysKt",
            "kotlin.text.StringsKt",
            "kotlin.math.MathKt",
        )

    private val NOISE = Regex("equals|hashCode|toString|component\\d+|compareTo")

    /** [type] is as the compiler prints it, such as `List<Run>` or `Plot!`. */
    fun of(type: String, ownClasses: (String) -> Class<*>?): Set<String> {
        val names = Regex("[A-Z][\\w.]*").findAll(type.replace("(Mutable)", "").replace("Mutable", "")).map { it.value }
        val (owner, argument) = names.map { find(it, ownClasses) }.let { it.firstOrNull() to it.elementAtOrNull(1) }
        owner ?: return emptySet()
        return (own(owner) +
                Vocabulary.extensions.filter { extends(it, owner, argument) }.map { it.name } +
                fromLibrary(owner))
            .filterNot(NOISE::matches)
            .toSortedSet()
    }

    private fun find(name: String, ownClasses: (String) -> Class<*>?): KClass<*>? =
        ownClasses(name.substringAfterLast('.'))?.kotlin
            ?: BUILT_IN[name]
            ?: PACKAGES.firstNotNullOfOrNull {
                runCatching { Class.forName("$it.${name.replace('.', '$')}").kotlin }.getOrNull()
            }

    private fun own(owner: KClass<*>): List<String> = runCatching {
        owner.members
    }
        .getOrDefault(emptyList())
        .filter { it.visibility == KVisibility.PUBLIC && it.instanceParameter != null }
        .map(Vocabulary::nameOf)

    private fun extends(extension: KCallable<*>, owner: KClass<*>, argument: KClass<*>?): Boolean {
        fun KType.accepts(given: KClass<*>?): Boolean =
            when (val wanted = classifier) {
                is KTypeParameter -> wanted.upperBounds.all { it.accepts(given) }
                else -> given == null || (wanted as KClass<*>).javaObjectType.isAssignableFrom(given.javaObjectType)
            }
        val receiver = checkNotNull(extension.extensionReceiverParameter).type
        return receiver.accepts(owner) && receiver.arguments.firstOrNull()?.type?.accepts(argument) != false
    }

    /**
     * Kotlin's reflection cannot list a package. Most of its extensions are static methods whose first argument is the
     * receiver.
     */
    private fun fromLibrary(owner: KClass<*>): List<String> =
        LIBRARY.flatMap { Class.forName(it).methods.asList() }
            .filter { method ->
                val receiver = method.parameterTypes.firstOrNull()
                Modifier.isStatic(method.modifiers) &&
                    !method.isSynthetic &&
                    receiver != Any::class.java &&
                    receiver?.isAssignableFrom(owner.java) == true
            }
            .map { it.name.replace(Regex("Of(Byte|Short|Int|Long|Float|Double)$|OrThrow$"), "") }
            .filter { name -> name.all(Char::isLetterOrDigit) && !name.startsWith("get") && !name.endsWith("Of") } +
            listOf("sumOf", "maxOf", "minOf", "indices").filter { Iterable::class.java.isAssignableFrom(owner.java) }
}
