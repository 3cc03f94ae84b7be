@file:OptIn(UnsafeDuringIrConstructionAPI::class)

package dqmc.host.traps

import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.declarations.IrDeclaration
import org.jetbrains.kotlin.ir.declarations.IrDeclarationWithName
import org.jetbrains.kotlin.ir.declarations.IrField
import org.jetbrains.kotlin.ir.declarations.IrFunction
import org.jetbrains.kotlin.ir.declarations.IrSimpleFunction
import org.jetbrains.kotlin.ir.declarations.IrValueParameter
import org.jetbrains.kotlin.ir.declarations.IrVariable
import org.jetbrains.kotlin.ir.expressions.IrBranch
import org.jetbrains.kotlin.ir.expressions.IrCatch
import org.jetbrains.kotlin.ir.expressions.IrContainerExpression
import org.jetbrains.kotlin.ir.expressions.IrExpressionBody
import org.jetbrains.kotlin.ir.expressions.IrFunctionAccessExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionReference
import org.jetbrains.kotlin.ir.expressions.IrGetField
import org.jetbrains.kotlin.ir.expressions.IrGetValue
import org.jetbrains.kotlin.ir.expressions.IrReturn
import org.jetbrains.kotlin.ir.expressions.IrSetField
import org.jetbrains.kotlin.ir.expressions.IrSetValue
import org.jetbrains.kotlin.ir.expressions.IrSpreadElement
import org.jetbrains.kotlin.ir.expressions.IrTry
import org.jetbrains.kotlin.ir.expressions.IrTypeOperatorCall
import org.jetbrains.kotlin.ir.expressions.IrVararg
import org.jetbrains.kotlin.ir.expressions.IrWhen
import org.jetbrains.kotlin.ir.symbols.UnsafeDuringIrConstructionAPI

/** Enters a file's variables, functions and branches into the graph. Conditions lead nowhere. */
internal class FlowReader(private val graph: FlowGraph, source: Source, private val edits: Edits) {
    private val calls = CallFlow(graph, source, edits)
    private var isInTailRecursion = false

    fun read(element: IrElement): Cell =
        when (element) {
            is IrDeclaration -> Cell().also { declare(element) }
            is IrFunctionAccessExpression -> calls.read(element, ::read, isInTailRecursion)
            is IrGetValue -> graph.variable(element.symbol.owner.key)
            is IrGetField -> graph.variable(element.symbol.owner.key).also { element.receiver?.let(::read) }
            is IrSetValue -> assign(element.symbol.owner, element.value)
            is IrSetField -> assign(element.symbol.owner, element.value)
            is IrReturn -> Cell().also { leave(element) }
            is IrFunctionExpression -> holding(flowOf(element.function)).also { read(element.function) }
            is IrFunctionReference ->
                holding(referenced(element.symbol.owner)).also { element.children().forEach(::read) }
            else -> readCompound(element)
        }

    private fun readCompound(element: IrElement): Cell {
        val parts = element.children().map(::read)
        return when (element) {
            // The very cell, so that adding to a list reaches its variable.
            is IrTypeOperatorCall,
            is IrContainerExpression,
            is IrExpressionBody,
            is IrSpreadElement,
            is IrBranch,
            is IrCatch -> parts.lastOrNull() ?: Cell()
            is IrWhen,
            is IrTry,
            is IrVararg -> Cell().also { union -> parts.forEach { it.flowInto(union) } }
            else -> Cell()
        }
    }

    private fun declare(declaration: IrDeclaration) {
        when (declaration) {
            // A val is another name for its value, so adding to a list under either name shows under both.
            is IrVariable ->
                declaration.initializer?.let {
                    if (declaration.isVar) assign(declaration, it) else graph.name(declaration.key, read(it))
                }
            is IrValueParameter -> declaration.defaultValue?.let { assign(declaration, it) }
            is IrField -> {
                graph.expose(graph.variable(declaration.key))
                // A constant must stay one.
                if (declaration.correspondingPropertySymbol?.owner?.isConst != true)
                    declaration.initializer?.let { assign(declaration, it) }
            }
            is IrFunction -> define(declaration)
            else -> declaration.children().forEach(::read)
        }
    }

    private fun define(function: IrFunction) {
        if (function.body == null) return
        val flow = flowOf(function)
        function.inputs.zip(flow.inputs) { parameter, input ->
            graph.name(parameter.key, input)
            graph.expose(input)
        }
        (function as? IrSimpleFunction)
            ?.overriddenSymbols
            .orEmpty()
            .map { it.owner }
            .filter { it.author == Author.USER }
            .forEach {
                flow.pass(flowOf(it).inputs)
                flow.result.flowInto(flowOf(it).result)
            }
        val outer = isInTailRecursion
        isInTailRecursion = outer || (function as? IrSimpleFunction)?.isTailrec == true
        function.children().forEach(::read)
        isInTailRecursion = outer
    }

    private fun assign(variable: IrDeclarationWithName, value: IrElement): Cell =
        Cell().also { read(value).flowInto(graph.variable(variable.key)) }

    private fun leave(exit: IrReturn) {
        val value = read(exit.value)
        val flow = flowOf(exit.returnTargetSymbol.owner as? IrFunction ?: return)
        value.flowInto(flow.result)
        if (!isInTailRecursion && (exit.value.type.isNumber || exit.value.type.className == "Any"))
            flow.returns.add(graph.operand(value).also { edits.add(exit.value, Edit.OPERAND, it) })
    }

    private fun flowOf(function: IrFunction) = graph.function(function.key, function.inputs.size)

    /** A library's function has no probes, so only one that keeps the value is followed, such as `Int::toDouble`. */
    private fun referenced(function: IrFunction): FunctionFlow =
        if (function.author == Author.USER) flowOf(function)
        else FunctionFlow(1).apply { inputs.single().flowInto(result) }

    private fun holding(function: FunctionFlow) = Cell().apply { add(function) }
}
