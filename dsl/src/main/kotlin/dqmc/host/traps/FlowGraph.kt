package dqmc.host.traps

private const val LATER = -1

/** What a variable or an expression may hold, itself or as an element: results of probes, and functions. */
internal class Cell {
    private data class InTuple(val origin: Int, val position: Int)

    private val contents = linkedSetOf<Any>()
    private val listeners = mutableListOf<(Any) -> Unit>()

    fun add(content: Any) {
        if (contents.add(content)) listeners.toList().forEach { it(content) }
    }

    fun flowInto(target: Cell) = forEach(target::add)

    /** As the part of a pair or a triple at [position]. */
    fun packed(position: Int): Cell =
        Cell().also { tuple -> forEach { tuple.add(originOf(it)?.let { id -> InTuple(id, position) } ?: it) } }

    fun unpacked(position: Int): Cell =
        Cell().also { part ->
            forEach { if (it !is InTuple) part.add(it) else if (it.position == position) part.add(it.origin) }
        }

    fun forEachOrigin(action: (Int) -> Unit) = forEach { originOf(it)?.let(action) }

    fun forEachFunction(action: (FunctionFlow) -> Unit) = forEach { if (it is FunctionFlow) action(it) }

    private fun originOf(content: Any): Int? = (content as? InTuple)?.origin ?: content as? Int

    /** Also for all that is added later. */
    private fun forEach(action: (Any) -> Unit) {
        listeners += action
        contents.toList().forEach(action)
    }
}

/** A function of the user. [returns] holds the operands that watch what it returns. */
internal class FunctionFlow(arity: Int) {
    val inputs = List(arity) { Cell() }
    val result = Cell()
    val returns = Cell()

    /** Matches from the end, because a reference may have its receiver bound. */
    fun pass(arguments: List<Cell>) =
        arguments.asReversed().zip(inputs.asReversed()) { argument, input -> argument.flowInto(input) }
}

/** The paths from divisions to sinks, whatever the order of statements and the caller of a function. */
internal class FlowGraph(private val isOpenEnded: Boolean) {
    private val variables = HashMap<Any, Cell>()
    private val functions = HashMap<Any, FunctionFlow>()
    private val divisions = HashMap<Int, Division>()
    private val operands = HashMap<Int, Operand>()
    private val sinks = HashMap<Int, Sink>()
    private var probes = 0

    fun variable(key: Any): Cell = variables.getOrPut(key, ::Cell)

    fun name(key: Any, cell: Cell) {
        variables[key] = cell
    }

    fun function(key: Any, arity: Int): FunctionFlow = functions.getOrPut(key) { FunctionFlow(arity) }

    /** A later line of the REPL may put a quotient here, when the code that reads it can no longer get probes. */
    fun expose(cell: Cell) {
        if (isOpenEnded) cell.add(LATER)
    }

    fun computation(): Int = probes++

    fun division(division: Division): Int = probes++.also { divisions[it] = division }

    fun sink(sink: Sink): Int = probes++.also { sinks[it] = sink }

    fun operand(value: Cell): Int {
        val operand = Operand()
        value.forEachOrigin(operand.origins::add)
        return probes++.also { operands[it] = operand }
    }

    fun feed(operand: Int, consumer: Int) {
        operands.getValue(operand).consumers += consumer
    }

    /** The probes on a path from a division to a sink, so that other code runs as it would without this search. */
    fun neededProbes(): Set<Int> {
        val fed = operands.filterValues { it.origins.isNotEmpty() }
        if (isOpenEnded) return divisions.keys + fed.keys + fed.values.flatMap { it.consumers }
        val feeders =
            fed.flatMap { (id, operand) -> operand.consumers.map { it to id } }.groupBy({ it.first }, { it.second })
        return reachable(sinks.keys.filter(feeders::containsKey)) { feeders[it] ?: fed[it]?.origins.orEmpty() }
    }

    fun findings(warnings: List<Warning>): Findings {
        val needed = neededProbes()
        return Findings(
            warnings,
            probes,
            divisions.filterKeys(needed::contains),
            operands.filterKeys(needed::contains),
            sinks.filterKeys(needed::contains),
        )
    }
}

internal fun <T> reachable(starts: Collection<T>, next: (T) -> Collection<T>): Set<T> {
    val found = starts.toMutableSet()
    val waiting = ArrayDeque(found)
    while (waiting.isNotEmpty()) waiting += next(waiting.removeFirst()).filter(found::add)
    return found
}
