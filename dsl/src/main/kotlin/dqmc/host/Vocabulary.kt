package dqmc.host

import dqmc.dsl.ModelBuilder
import dqmc.dsl.languageClasses
import java.lang.reflect.Modifier
import kotlin.reflect.KCallable
import kotlin.reflect.KClass
import kotlin.reflect.KFunction
import kotlin.reflect.KParameter
import kotlin.reflect.KVisibility
import kotlin.reflect.full.declaredMembers
import kotlin.reflect.jvm.kotlinFunction
import kotlin.reflect.jvm.kotlinProperty

/** The public names of the language, read from its classes so that no list can fall behind. */
internal object Vocabulary {

    private val functions: List<KCallable<*>> by lazy {
        languageClasses
            .filter { it.name.endsWith("Kt") }
            .flatMap { facade ->
                val methods = facade.declaredMethods.filter { Modifier.isPublic(it.modifiers) && !it.isSynthetic }
                methods.mapNotNull { runCatching { it.kotlinFunction }.getOrNull() }.filter { !it.isOperator } +
                    facade.declaredFields.mapNotNull { runCatching { it.kotlinProperty }.getOrNull() }
            }
            .filter { it.visibility == KVisibility.PUBLIC }
    }

    private val memberships: Map<KClass<*>, List<KCallable<*>>> by lazy {
        val types =
            languageClasses
                .filter { !it.name.endsWith("Kt") && !Throwable::class.java.isAssignableFrom(it) && !it.isEnum }
                .map { it.kotlin }
        types
            .filter { it.visibility == KVisibility.PUBLIC }
            .associateWith { type -> type.declaredMembers.filter { it.visibility == KVisibility.PUBLIC } }
    }

    /** Top-level functions and values. */
    val topLevel: Set<String> by lazy { functions.map { it.name }.toSortedSet() + "args" + "PI" }

    /** What builders offer. */
    val settings: Set<String> by lazy {
        memberships
            .filterKeys { ModelBuilder::class.java.isAssignableFrom(it.java) }
            .values
            .flatten()
            .map { it.name }
            .toSortedSet()
    }

    /** What builders and results offer. */
    val members: Set<String> by lazy { memberships.values.flatten().map { it.name }.toSortedSet() - "toString" }

    /** The declarations of a name, without their packages. */
    fun signatures(name: String): List<String> =
        (functions + memberships.values.flatten())
            .filter { it.name == name }
            .map { callable ->
                val owner =
                    callable.parameters.lastOrNull { it.kind != KParameter.Kind.VALUE }?.let { "${it.type}." }.orEmpty()
                val arguments =
                    callable.parameters
                        .filter { it.kind == KParameter.Kind.VALUE }
                        .joinToString(", ", "(", ")") {
                            "${if (it.isVararg) "vararg " else ""}${it.name}: ${it.type}${if (it.isOptional) " = ..." else ""}"
                        }
                "$owner$name${if (callable is KFunction<*>) arguments else ""}: ${callable.returnType}"
                    .replace(Regex("\\b(?:dqmc|kotlin|java|org)(?:\\.[a-z]+)*\\."), "")
            }

    /** The name that a misspelled one most likely means. */
    fun nearest(name: String): String? =
        (topLevel + members - name)
            .associateWith { distance(name.lowercase(), it.lowercase()) }
            .filterValues { it <= (name.length + 1) / 4 }
            .minByOrNull { it.value }
            ?.key

    /** Edits from one word to the other; swapping neighbors is one. */
    private fun distance(a: String, b: String): Int {
        val cost = Array(a.length + 1) { i -> IntArray(b.length + 1) { j -> i + j } }
        for (i in 1..a.length) {
            for (j in 1..b.length) {
                cost[i][j] =
                    minOf(
                        cost[i - 1][j] + 1,
                        cost[i][j - 1] + 1,
                        cost[i - 1][j - 1] + if (a[i - 1] == b[j - 1]) 0 else 1,
                    )
                if (minOf(i, j) > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i][j] = minOf(cost[i][j], cost[i - 2][j - 2] + 1)
            }
        }
        return cost[a.length][b.length]
    }
}
