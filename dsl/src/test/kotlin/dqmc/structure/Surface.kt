package dqmc.structure

import com.github.ajalt.clikt.core.BaseCliktCommand
import java.io.File
import java.lang.reflect.Executable
import java.lang.reflect.Method
import java.lang.reflect.Modifier
import java.util.jar.JarFile
import kotlin.reflect.KCallable
import kotlin.reflect.KClass
import kotlin.reflect.KMutableProperty
import kotlin.reflect.KParameter
import kotlin.reflect.KVisibility
import kotlin.reflect.full.allSuperclasses
import kotlin.reflect.full.allSupertypes
import kotlin.reflect.full.declaredMembers
import kotlin.reflect.jvm.kotlinFunction
import kotlin.reflect.jvm.kotlinProperty

/**
 * The public surface of the program on the class path, as lines that each state one thing that a user may rely on.
 * Tools that compare class files see neither Kotlin's names of arguments, nor its defaults, nor the flags of the
 * commands.
 */
object Surface {
    private val classes: List<Class<*>> =
        listOf("dqmc.engine.Chain", "dqmc.analysis.Estimate", "dqmc.dsl.Run")
            .flatMap { classFiles(File(Class.forName(it).protectionDomain.codeSource.location.toURI())) }
            .filter { it.endsWith(".class") && "package-info" !in it && "/internal/" !in it }
            .map { Class.forName(it.removeSuffix(".class").replace('/', '.'), false, javaClass.classLoader) }
            .filter { !it.isAnonymousClass && !it.isLocalClass }

    val kotlinTypes: List<KClass<*>> =
        classes
            .filter { it.isKotlin && it.getAnnotation(Metadata::class.java).kind == 1 }
            .filter { type ->
                generateSequence(type) { it.enclosingClass }.all { it.kotlin.visibility == KVisibility.PUBLIC }
            }
            .map { it.kotlin }

    fun lines(): Set<String> =
        (classes.filter { !it.isKotlin && it.isVisible }.flatMap(::ofJava) +
                kotlinTypes.flatMap(::ofKotlin) +
                classes.filter { it.isKotlin && it.name.endsWith("Kt") }.flatMap(::ofFile) +
                classes.filter { BaseCliktCommand::class.java.isAssignableFrom(it) }.flatMap(::ofCommand))
            .filter { ".internal." !in it }
            .map(::shortened)
            .toSortedSet()

    fun line(member: KCallable<*>): String = shortened("$member")

    private fun shortened(line: String) = line.replace(Regex("\\b(kotlin(\\.collections)?|java\\.(lang|util))\\."), "")

    private fun classFiles(origin: File): List<String> =
        if (origin.isDirectory) origin.walk().map { it.relativeTo(origin).invariantSeparatorsPath }.toList()
        else JarFile(origin).use { jar -> jar.entries().toList().map { it.name } }

    private val Class<*>.isKotlin: Boolean
        get() = isAnnotationPresent(Metadata::class.java)

    private val Class<*>.isVisible: Boolean
        get() = Modifier.isPublic(modifiers) && enclosingClass?.isVisible != false

    private fun ofJava(type: Class<*>): List<String> {
        fun static(modifiers: Int) = if (Modifier.isStatic(modifiers)) "static " else ""
        fun Executable.arguments() =
            parameterTypes.joinToString(", ", "(", if (isVarArgs) "...)" else ")") { it.typeName }
        fun Method.isOwn() =
            !isSynthetic && declaringClass.name.startsWith("dqmc") && name !in setOf("equals", "hashCode", "toString")
        val facts =
            listOfNotNull("exists", "is open".takeIf { !Modifier.isFinal(type.modifiers) && !type.isSealed }) +
                (type.interfaces.asList() + listOfNotNull(type.superclass))
                    .filter { it.isVisible && it != Any::class.java }
                    .map { "is a ${it.name}" } +
                type.constructors.map { "new${it.arguments()}" } +
                type.fields.map { "${static(it.modifiers)}${it.name}: ${it.genericType.typeName}" } +
                type.methods
                    .filter { it.isOwn() }
                    .map { "${static(it.modifiers)}${it.name}${it.arguments()}: ${it.genericReturnType.typeName}" }
        return facts.map { "${type.name} $it" }
    }

    private fun ofKotlin(type: KClass<*>): List<String> {
        val facts =
            listOfNotNull("exists", "is open".takeUnless { type.isFinal }) +
                type.allSupertypes.map { "is a $it" } +
                type.java.enumConstants.orEmpty().map { "has ${(it as Enum<*>).name}" }
        return facts.map { "${type.qualifiedName} $it" } +
            (type.constructors + type.declaredMembers + inherited(type)).flatMap(::ofCallable)
    }

    /** A member may move up into a class of the product. */
    fun inherited(type: KClass<*>): List<KCallable<*>> {
        val names =
            type.allSuperclasses
                .filter { it.java.name.startsWith("dqmc.") }
                .flatMap { it.declaredMembers }
                .map { it.name }
        return type.members.filter { it.name in names }
    }

    /** A compiled program knows a top-level declaration by the class of its file. */
    private fun ofFile(file: Class<*>): List<String> =
        (file.declaredMethods.filter { !it.isSynthetic }.mapNotNull { runCatching { it.kotlinFunction }.getOrNull() } +
                file.declaredFields.mapNotNull { runCatching { it.kotlinProperty }.getOrNull() })
            .flatMap(::ofCallable)
            .map { "${file.name.substringBefore("__")} $it" }

    private fun ofCallable(callable: KCallable<*>): List<String> {
        if (callable.visibility != KVisibility.PUBLIC) return emptyList()
        val values = callable.parameters.filter { it.kind == KParameter.Kind.VALUE }
        val facts =
            listOfNotNull(
                "",
                " can be set".takeIf { (callable as? KMutableProperty<*>)?.setter?.visibility == KVisibility.PUBLIC },
                values
                    .ifEmpty { null }
                    ?.joinToString(prefix = " takes ") { "${if (it.isVararg) "vararg " else ""}${it.name}" },
            ) + values.filter { it.isOptional }.map { " may omit ${it.name}" }
        return facts.map { "$callable$it" }
    }

    private fun ofCommand(type: Class<*>): List<String> {
        val constructor =
            type.declaredConstructors.find { it.parameterCount == 0 && !Modifier.isAbstract(type.modifiers) }
        val command =
            constructor?.apply { isAccessible = true }?.newInstance() as BaseCliktCommand<*>? ?: return emptyList()
        val words =
            command.registeredOptions().flatMap { it.names + it.secondaryNames } + command.registeredSubcommandNames()
        return words.map { "command ${command.commandName} $it" }
    }
}
