@file:OptIn(UnsafeDuringIrConstructionAPI::class)

package dqmc.host.traps

import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.declarations.IrClass
import org.jetbrains.kotlin.ir.declarations.IrDeclarationWithName
import org.jetbrains.kotlin.ir.declarations.IrField
import org.jetbrains.kotlin.ir.declarations.IrFile
import org.jetbrains.kotlin.ir.declarations.IrFunction
import org.jetbrains.kotlin.ir.declarations.IrProperty
import org.jetbrains.kotlin.ir.declarations.IrValueDeclaration
import org.jetbrains.kotlin.ir.expressions.IrBlock
import org.jetbrains.kotlin.ir.expressions.IrBody
import org.jetbrains.kotlin.ir.expressions.IrCall
import org.jetbrains.kotlin.ir.expressions.IrExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionAccessExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionExpression
import org.jetbrains.kotlin.ir.expressions.IrGetValue
import org.jetbrains.kotlin.ir.symbols.UnsafeDuringIrConstructionAPI
import org.jetbrains.kotlin.ir.types.IrType
import org.jetbrains.kotlin.ir.util.properties

/** Finds a variable with the name of a setting, in sight of a builder that uses neither. */
internal class UnusedVariables {
    private class Variable(val key: Any, val type: String, val isNumber: Boolean, val place: Place)

    private val mentions = Mentions()

    /** The top-level variables, with those of imported scripts and of earlier lines of the REPL. */
    private val topLevel = HashMap<String, Variable>()

    fun find(files: List<Pair<IrFile, Source>>): List<Warning> {
        files.forEach { (file, _) -> mentions.read(file) }
        return files.flatMap { (file, source) ->
            Search(source).apply { file.declarations.flatMap { it.children() }.forEach { scan(it, topLevel) } }.warnings
        }
    }

    private inner class Search(private val source: Source) {
        val warnings = mutableListOf<Warning>()

        fun scan(element: IrElement, visible: MutableMap<String, Variable>) {
            if (element is IrFunctionAccessExpression) check(element, visible)
            val isScope = element is IrFunction || element is IrClass || element is IrBody || element is IrBlock
            val inner = if (isScope) HashMap(visible) else visible
            element.children().forEach { scan(it, inner) }
            declare(element, visible)
        }

        private fun declare(element: IrElement, visible: MutableMap<String, Variable>) {
            val type = (element as? IrValueDeclaration)?.type ?: (element as? IrField)?.type ?: return
            val declaration = element as IrDeclarationWithName
            // An element of a list that mixes 1 and 0.5 is an Any.
            val isNumber = type.isNumber || type.className in setOf("Any", "Comparable")
            visible[declaration.name.asString()] =
                Variable(declaration.key, type.className, isNumber, source.place(element.startOffset))
        }

        private fun check(call: IrFunctionAccessExpression, outside: Map<String, Variable>) {
            val (parameter, block) = call.given.find { (parameter, _) -> builderOf(parameter.type) != null } ?: return
            val builder = checkNotNull(builderOf(parameter.type))
            if (!startsModel(call)) return
            val visible = HashMap(outside)
            (block as? IrFunctionExpression)?.function?.body?.children()?.forEach { declare(it, visible) }
            val used = mentions.behind(call)
            val place = source.place(call.startOffset)
            for (setting in settingsOf(builder)) {
                val name = setting.name.asString()
                val variable = visible[name]?.takeIf { fits(it, checkNotNull(setting.getter).returnType) } ?: continue
                val isUsed = variable.key in used || mentions.servesAnotherEnd(variable.key, name)
                if (!isUsed && matters(name, call.callee.writtenName, used))
                    warnings += Warning(place, message(name, call.callee.writtenName, variable.place.after(place)))
            }
        }
    }

    /** Not if it only adds to a builder, or if settings come from where they cannot be seen, such as a parameter. */
    private fun startsModel(call: IrFunctionAccessExpression): Boolean {
        val addsToBuilder =
            call.given.any { (parameter, _) -> parameter.type.languageClass?.let(::settingsOf)?.isNotEmpty() == true }
        val hasHiddenSettings =
            call.subtree().any { part ->
                val isHandedIn = part is IrGetValue || part is IrCall
                isHandedIn &&
                    builderOf((part as IrExpression).type) != null &&
                    mentions.behind(part).none { it is Member }
            }
        return call is IrCall && !addsToBuilder && !hasHiddenSettings
    }

    private fun builderOf(type: IrType): IrClass? =
        type
            .takeIf { it.isFunction }
            ?.typeArguments
            ?.firstOrNull()
            ?.languageClass
            ?.takeIf { settingsOf(it).isNotEmpty() }

    private fun settingsOf(builder: IrClass): List<IrProperty> =
        builder.properties.filter { it.isVar && it.visibility.isPublicAPI }.toList()

    private fun fits(variable: Variable, setting: IrType): Boolean =
        if (setting.isNumber) variable.isNumber else setting.languageClass != null && variable.type == setting.className

    private fun matters(setting: String, model: String, used: Set<Any>): Boolean {
        val deciders = ALTERNATIVES.filter { setting in it }.flatten() + setting
        return deciders.none { Member(it) in used } && !(model == "exact" && SAMPLING.matches(setting))
    }

    private fun message(name: String, model: String, where: String): String =
        "$model does not set $name here, and your variable $name$where is not that setting; rename the variable to " +
            "${name}0, for example, and write $name = ${name}0 inside the braces"

    private companion object {
        /** Where one is given, the others have no default. */
        val ALTERNATIVES =
            listOf(
                setOf("beta", "temperature", "groundState"),
                setOf("mu", "muFromHalfFilling", "filling", "groundState"),
                setOf("U", "siteU"),
                setOf("t", "hopping"),
                setOf("tPrime", "hopping"),
            )
        val SAMPLING = Regex(".*[sS]weeps|warmup|chains|seed")
    }
}
