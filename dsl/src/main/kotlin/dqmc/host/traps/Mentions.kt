@file:OptIn(UnsafeDuringIrConstructionAPI::class)

package dqmc.host.traps

import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.declarations.IrDeclarationWithName
import org.jetbrains.kotlin.ir.declarations.IrField
import org.jetbrains.kotlin.ir.declarations.IrFile
import org.jetbrains.kotlin.ir.declarations.IrFunction
import org.jetbrains.kotlin.ir.declarations.IrSimpleFunction
import org.jetbrains.kotlin.ir.declarations.IrVariable
import org.jetbrains.kotlin.ir.expressions.IrCall
import org.jetbrains.kotlin.ir.expressions.IrExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionAccessExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionReference
import org.jetbrains.kotlin.ir.expressions.IrGetField
import org.jetbrains.kotlin.ir.expressions.IrGetValue
import org.jetbrains.kotlin.ir.expressions.IrPropertyReference
import org.jetbrains.kotlin.ir.expressions.IrSetField
import org.jetbrains.kotlin.ir.expressions.IrSetValue
import org.jetbrains.kotlin.ir.symbols.UnsafeDuringIrConstructionAPI

/** A setting that is set, or a function of the language that is called. */
internal data class Member(val name: String)

/** What each of the user's declarations mentions: the keys of other declarations, and [Member]s. */
internal class Mentions {
    private val direct = HashMap<Any, MutableSet<Any>>()

    /** For each variable, the functions and settings of the language that it is handed to as it is. */
    private val takers = HashMap<Any, MutableSet<String>>()

    fun read(file: IrFile) {
        for (element in file.subtree()) {
            val declared =
                when (element) {
                    is IrFunction,
                    is IrField,
                    is IrVariable -> element as IrDeclarationWithName
                    is IrSetField -> element.symbol.owner
                    is IrSetValue -> element.symbol.owner
                    else -> null
                }
            if (declared != null) direct.getOrPut(declared.key, ::mutableSetOf).addAll(within(element))
            if (element is IrFunctionAccessExpression) noteTaker(element)
        }
    }

    /** All that [element] mentions, itself or through the functions and variables that it uses. */
    fun behind(element: IrElement): Set<Any> = reachable(within(element)) { direct[it].orEmpty() }

    /** Whether the variable is seen to stand for something else than [setting], as `t` does in `atTau(t)`. */
    fun servesAnotherEnd(variable: Any, setting: String): Boolean = takers[variable].orEmpty().any { it != setting }

    private fun noteTaker(call: IrFunctionAccessExpression) {
        val callee = call.callee
        val isTelling = callee.author == Author.LANGUAGE && (callee as? IrSimpleFunction)?.isOperator != true
        if (!isTelling && !callee.returnType.className.endsWith(".Random")) return
        call.given
            .mapNotNull { (_, argument) -> variableIn(argument) }
            .forEach { takers.getOrPut(it, ::mutableSetOf) += callee.writtenName }
    }

    private fun variableIn(argument: IrExpression): Any? =
        when (argument) {
            is IrGetValue -> argument.symbol.owner.key
            is IrCall ->
                argument.callee.takeIf { it.name.isSpecial }?.let { direct[it.key] }?.firstOrNull { it is String }
            else -> null
        }

    private fun within(element: IrElement): List<Any> =
        element.subtree().mapNotNull {
            when (it) {
                is IrGetValue -> it.symbol.owner.key
                is IrGetField -> it.symbol.owner.key
                is IrFunctionAccessExpression -> mention(it.callee)
                is IrFunctionReference -> mention(it.symbol.owner)
                is IrPropertyReference -> (it.setter ?: it.getter)?.owner?.let(::mention)
                else -> null
            }
        }

    private fun mention(function: IrFunction): Any? =
        when (function.author) {
            Author.USER -> function.key
            Author.LANGUAGE -> Member(function.writtenName).takeIf { function.isSetter || !function.name.isSpecial }
            else -> null
        }
}
