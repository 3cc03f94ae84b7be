package dqmc.host.traps

import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.declarations.IrFunction
import org.jetbrains.kotlin.ir.declarations.IrSimpleFunction
import org.jetbrains.kotlin.ir.declarations.IrValueParameter
import org.jetbrains.kotlin.ir.expressions.IrCall
import org.jetbrains.kotlin.ir.expressions.IrConst
import org.jetbrains.kotlin.ir.expressions.IrExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionAccessExpression
import org.jetbrains.kotlin.ir.expressions.IrSpreadElement
import org.jetbrains.kotlin.ir.expressions.IrVararg
import org.jetbrains.kotlin.ir.types.IrType

/** An argument of a call, and what it may hold. */
internal class Argument(val parameter: IrValueParameter, val expression: IrExpression, val cell: Cell)

/** Enters calls into the graph. Their signatures tell which divide, which compute, and which take real numbers. */
internal class CallFlow(private val graph: FlowGraph, private val source: Source, private val edits: Edits) {
    fun read(call: IrFunctionAccessExpression, read: (IrElement) -> Cell, isInTailRecursion: Boolean): Cell {
        val callee = call.callee
        val arguments = call.given.map { (parameter, expression) -> Argument(parameter, expression, read(expression)) }
        // Accessors only copy. A probe would break a tail call, and the pattern by which the backend knows a for loop.
        val isPlain = isInTailRecursion || callee.name.isSpecial || callee.writtenName == "next" || !call.type.isNumber
        val returned =
            userCall(callee, arguments) ?: invocation(callee, arguments) ?: return libraryCall(call, arguments)
        return if (isPlain) returned else relay(call, returned)
    }

    private fun libraryCall(call: IrFunctionAccessExpression, arguments: List<Argument>): Cell {
        val callee = call.callee
        // The language's own sqrt and pow accept whole numbers, but no quotient of them is meant there.
        val takesOnlyReals = callee.author == Author.LANGUAGE && (callee as? IrSimpleFunction)?.isOperator != true
        return when {
            callee.author == Author.OTHER_LIBRARY -> Cell()
            callee.returnType.isNumber && arguments.all { it.parameter.type.isNumber } && !takesOnlyReals ->
                arithmetic(call, arguments)
            callee.author == Author.LANGUAGE -> LibraryFlow(callee, arguments).result().also { sinks(call, arguments) }
            callee.writtenName in TOTALS ->
                computation(call, arguments).also { LibraryFlow(callee, arguments).result() }
            else -> LibraryFlow(callee, arguments).result()
        }
    }

    private fun userCall(callee: IrFunction, arguments: List<Argument>): Cell? {
        if (callee.author != Author.USER) return null
        val flow = graph.function(callee.key, callee.inputs.size)
        callee.inputs.zip(flow.inputs) { input, cell -> arguments.find { it.parameter == input }?.cell?.flowInto(cell) }
        return flow.result
    }

    private fun invocation(callee: IrFunction, arguments: List<Argument>): Cell? =
        if (callee.writtenName != "invoke" || arguments.firstOrNull()?.parameter?.type?.isFunction != true) null
        else
            Cell().also { result ->
                arguments.first().cell.forEachFunction { function ->
                    function.pass(arguments.drop(1).map { it.cell })
                    function.result.flowInto(result)
                }
            }

    /** Tells the results of this call from those of other calls of the same function. */
    private fun relay(call: IrExpression, returned: Cell): Cell {
        val probe = graph.computation()
        watch(call, returned, probe)
        edits.add(call, Edit.RESULT, probe)
        return Cell().also { result -> returned.forEachOrigin { result.add(probe) } }
    }

    private fun arithmetic(call: IrFunctionAccessExpression, arguments: List<Argument>): Cell {
        val name = call.callee.writtenName
        if (call.type.isWhole && name in COUNTING) return Cell()
        if (call !is IrCall || name != "div" || !call.type.isWhole) return computation(call, arguments)
        val division = graph.division(source.division(call))
        edits.add(call, Edit.DIVISION, division)
        // A quotient may also be exact, but of operands that were not.
        return computation(call, arguments).apply { add(division) }
    }

    private fun computation(call: IrExpression, arguments: List<Argument>): Cell {
        val probe = graph.computation()
        val result = Cell()
        // The elements that sumOf goes through count only as far as its function returns them.
        val functions = arguments.filter { it.parameter.type.isFunction }
        functions.forEach { argument ->
            watchResults(argument, probe)
            argument.cell.forEachFunction { it.result.forEachOrigin { result.add(probe) } }
        }
        if (functions.isEmpty())
            arguments.forEach {
                watch(it.expression, it.cell, probe)
                it.cell.forEachOrigin { result.add(probe) }
            }
        edits.add(call, Edit.RESULT, probe)
        return result
    }

    private fun sinks(call: IrFunctionAccessExpression, arguments: List<Argument>) {
        val callee = call.callee
        for (argument in arguments.filter { it.parameter in callee.inputs }) {
            val type = argument.parameter.type
            fun sink(kind: Sink.Kind, name: String) = graph.sink(Sink(source.place(call.startOffset), name, kind))
            when {
                type.returnsReal -> watchResults(argument, sink(Sink.Kind.RESULT, callee.writtenName))
                // A number of sweeps is a count, and a Number only so that it can be written 1e6.
                type.holdsReals && !argument.parameter.name.asString().endsWith("sweeps", ignoreCase = true) -> {
                    val kind = if (callee.isSetter) Sink.Kind.SETTING else Sink.Kind.ARGUMENT
                    val probe = sink(kind, describe(callee, argument.parameter))
                    watch(argument.expression, argument.cell, probe)
                    edits.add(call, Edit.SINK, probe)
                }
            }
        }
    }

    private fun describe(callee: IrFunction, parameter: IrValueParameter): String =
        when {
            (callee as? IrSimpleFunction)?.isOperator == true ->
                "arithmetic with the ${callee.returnType.className.substringAfterLast('.')}"
            parameter.name.isSpecial || callee.inputs.size == 1 -> callee.writtenName
            else -> "${parameter.name} in ${callee.writtenName}"
        }

    private fun watch(expression: IrExpression, cell: Cell, consumer: Int) {
        val operand = graph.operand(cell)
        graph.feed(operand, consumer)
        val values = (expression as? IrVararg)?.elements?.map { (it as? IrSpreadElement)?.expression ?: it }
        // A literal may equal a quotient next to it.
        (values ?: listOf(expression)).filter { it !is IrConst }.forEach { edits.add(it, Edit.OPERAND, operand) }
    }

    private fun watchResults(function: Argument, consumer: Int) =
        function.cell.forEachFunction { it.returns.forEachOrigin { operand -> graph.feed(operand, consumer) } }

    private val IrType.returnsReal: Boolean
        get() = if (isFunction) typeArguments.last().holdsReals else JAVA_REAL_FUNCTION.matches(className)

    private companion object {
        val TOTALS = setOf("sum", "sumOf", "average")

        /** Whoever does this to a quotient means it to be whole. */
        val COUNTING = "rem mod floorDiv floorMod inc dec and or xor shl shr ushr compareTo hashCode".split(' ')
        val JAVA_REAL_FUNCTION = Regex("java\\.util\\.function\\.(Double\\w*Operator|ToDouble\\w*)")
    }
}
