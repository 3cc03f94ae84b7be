@file:OptIn(UnsafeDuringIrConstructionAPI::class)

package dqmc.host.traps

import org.jetbrains.kotlin.ir.declarations.IrClass
import org.jetbrains.kotlin.ir.declarations.IrFunction
import org.jetbrains.kotlin.ir.declarations.IrParameterKind
import org.jetbrains.kotlin.ir.declarations.IrTypeParameter
import org.jetbrains.kotlin.ir.symbols.UnsafeDuringIrConstructionAPI
import org.jetbrains.kotlin.ir.types.IrType
import org.jetbrains.kotlin.ir.types.classifierOrNull

/**
 * How values pass through one call of a library. A generic function can get a T only from where its signature has one:
 * `map` hands the elements to its function and returns that function's results, and `get` does not return its index.
 */
internal class LibraryFlow(private val callee: IrFunction, private val arguments: List<Argument>) {
    /** A cell for each type parameter, and one for the numbers of `DoubleArray` and its like, which have none. */
    private val channels = HashMap<Any, Cell>()

    fun result(): Cell = throughTuple() ?: throughChannels()

    /** A size and a coupling often travel as a pair, and may well be equal. */
    private fun throughTuple(): Cell? {
        val position = PARTS.indexOfFirst { callee.writtenName in it }
        return when {
            callee.writtenName in setOf("to", "<init>") && callee.returnType.className in TUPLES ->
                union(arguments.mapIndexed { index, part -> part.cell.packed(index) })
            position >= 0 && arguments.singleOrNull()?.parameter?.type?.className in TUPLES ->
                arguments.single().cell.unpacked(position)
            else -> null
        }
    }

    private fun throughChannels(): Cell {
        val (functions, values) = arguments.partition { it.parameter.type.isFunction }
        values.filter { !it.isCount }.forEach { value -> channelsOf(value).forEach(value.cell::flowInto) }
        functions.forEach { argument ->
            argument.cell.forEachFunction { connect(it, argument.parameter.type.typeArguments) }
        }
        if (callee.writtenName in STORING)
            arguments.firstOrNull()?.let { receiver -> channelsOf(receiver).forEach { it.flowInto(receiver.cell) } }
        return union(channelsOf(callee.returnType))
    }

    private fun connect(function: FunctionFlow, types: List<IrType>) {
        val hasElements = arguments.any { PRIMITIVES.matches(it.parameter.type.className) }
        function.pass(types.dropLast(1).map { if (it.isNumber && !hasElements) Cell() else union(channelsOf(it)) })
        channelsOf(types.last()).forEach(function.result::flowInto)
        // The function of buildList or apply gives nothing back, but fills its receiver.
        if (callee.writtenName in FILLING)
            channelsOf(types.first()).forEach { function.inputs.firstOrNull()?.flowInto(it) }
    }

    private val Argument.isCount: Boolean
        get() = parameter.type.isWhole && parameter.name.asString() !in setOf("value", "element")

    private fun channelsOf(argument: Argument): List<Cell> {
        val owner = (callee.parent as? IrClass)?.takeIf { argument.parameter.kind == IrParameterKind.DispatchReceiver }
        return channelsOf(argument.parameter.type) + owner?.typeParameters.orEmpty().map(::channel)
    }

    private fun channelsOf(type: IrType): List<Cell> {
        val parameters = reachable(parametersIn(type)) { it.superTypes.flatMap(::parametersIn) }
        val numbers = if (callee.author != Author.LANGUAGE && hasNumbers(type)) listOf(channel(Unit)) else emptyList()
        return parameters.map(::channel) + numbers
    }

    private fun parametersIn(type: IrType): List<IrTypeParameter> =
        listOfNotNull(type.classifierOrNull?.owner as? IrTypeParameter) + type.typeArguments.flatMap(::parametersIn)

    private fun hasNumbers(type: IrType): Boolean =
        type.isNumber || PRIMITIVES.matches(type.className) || type.typeArguments.any(::hasNumbers)

    /** By name, because an accessor and an inherited member have copies of the type parameters. */
    private fun channel(key: Any): Cell = channels.getOrPut((key as? IrTypeParameter)?.name ?: key, ::Cell)

    private fun union(cells: List<Cell>) = Cell().also { union -> cells.forEach { it.flowInto(union) } }

    private companion object {
        val PRIMITIVES = Regex("(collections\\.)?(Int|Long|Float|Double)(Array|Iterator)")
        val TUPLES = setOf("Pair", "Triple")
        val PARTS =
            listOf("first", "second", "third").mapIndexed { index, name -> setOf(name, "component${index + 1}") }
        val STORING = "add addAll addFirst addLast plusAssign set put putAll getOrPut fill yield yieldAll".split(' ')
        val FILLING = setOf("buildList", "buildSet", "buildMap", "sequence", "apply", "also")
    }
}
