package dqmc.host.traps

import dqmc.dsl.DqmcException
import dqmc.dsl.RunFailedException
import dqmc.dsl.Setting
import dqmc.text.Console

/**
 * Follows inexact quotients while a script runs. The compiler has said which probes a value can come from, and each
 * probe remembers which of its results were inexact. So a warning takes both a path and the very value.
 */
internal object Tracer {
    /** Bounds on the memory and the time that a probe in a hot loop takes. */
    private const val MOST_VALUES = 10_000
    private const val MOST_STEPS = 100_000

    private class Cause(val division: Division, private val dividend: Long, private val divisor: Long) {
        override fun toString(): String {
            val numbers = "$dividend/$divisor"
            val steps = if (division.text.replace(" ", "") == numbers) "" else "$numbers = "
            return "${division.text} is $steps${dividend / divisor} in Kotlin, whose integer division drops the remainder"
        }
    }

    private class Inexact(val time: Long, val causes: Collection<Cause>)

    private class Probe(val id: Int) {
        var division: Division? = null
        var sink: Sink? = null
        var origins = emptyList<Probe>()
        var consumers = emptyList<Probe>()
        var results: HashMap<Double, Inexact>? = null

        /** What the operands have brought to the evaluation under way. */
        var pending: Collection<Cause>? = null
        var lastRun = 0L
        var steps = 0
    }

    private var probes = emptyArray<Probe>()
    private val reported = HashSet<Division>()

    /** Until an inexact value comes near, a probe costs one look at this. */
    private var armed = BooleanArray(0)

    var clock: Long = 0
        private set

    fun followAfresh(findings: Findings) {
        probes = emptyArray()
        follow(findings)
    }

    /** Prints the warnings, and keeps what the probes of earlier lines of the REPL have seen. */
    @Synchronized
    fun follow(findings: Findings) {
        val all = Array(findings.probes) { probes.getOrNull(it) ?: Probe(it) }
        all.forEach { it.steps = 0 }
        findings.divisions.forEach { (id, division) -> all[id].division = division }
        findings.sinks.forEach { (id, sink) -> all[id].sink = sink }
        findings.operands.forEach { (id, operand) ->
            all[id].origins = operand.origins.mapNotNull(all::getOrNull)
            all[id].consumers = operand.consumers.map(all::get)
        }
        probes = all
        armed = BooleanArray(all.size) { id -> all[id].run { results != null || origins.any { it.results != null } } }
        findings.warnings.forEach(::warn)
    }

    fun warn(warning: Warning) = Console.current.note("$warning")

    fun isArmed(id: Int): Boolean = armed.let { id < it.size && it[id] }

    fun isSpent(id: Int): Boolean = id >= probes.size || probes[id].steps > MOST_STEPS

    @Synchronized
    fun divided(id: Int, dividend: Long, divisor: Long) {
        val probe = probes[id]
        step(probe)
        if (dividend % divisor == 0L) return
        remember(probe, dividend / divisor, listOf(Cause(probe.division ?: return, dividend, divisor)))
    }

    /** The evaluation of [value] began at [start]. */
    @Synchronized
    fun used(id: Int, start: Long, value: Any?) {
        val probe = probes[id]
        // A list may hold itself, or be changed by another thread.
        val numbers = runCatching { numbersIn(value).take(MOST_VALUES).toList() }.getOrDefault(emptyList())
        step(probe, maxOf(1, numbers.size))
        val causes =
            probe.origins.flatMap { origin ->
                // If the origin has just run, an equal value from an earlier time is another one.
                val earliest = if (origin.lastRun > start) start else 0
                numbers.mapNotNull { origin.results?.get(it) }.filter { it.time > earliest }.flatMap { it.causes }
            }
        if (causes.isEmpty()) return
        probe.consumers.forEach { consumer ->
            consumer.pending = (consumer.pending.orEmpty() + causes).distinctBy { it.division }
            armed[consumer.id] = true
            if (consumer.sink?.kind == Sink.Kind.RESULT) conclude(consumer, null)
        }
        Setting.tookCount.set(false)
    }

    fun finished(id: Int, value: Any?) = conclude(probes[id], value)

    /** The language's refusal of a value, with where the value came from in place of an example. */
    @Synchronized
    fun explain(id: Int, problem: Throwable): Throwable {
        val causes = probes.getOrNull(id)?.let(::takeCauses).orEmpty()
        val isRefusal =
            problem is DqmcException && problem !is RunFailedException || problem is IllegalArgumentException
        if (causes.isEmpty() || !isRefusal) return problem.also { report(probes.getOrNull(id)?.sink, causes) }
        val place = checkNotNull(probes[id].sink).place
        val message =
            problem.message.orEmpty().substringBefore("; write ") +
                causes.joinToString("") { ". $it${it.division.place.after(place)}; write ${it.division.mended}" }
        val explained =
            if (problem is DqmcException) DqmcException(message, problem)
            else IllegalArgumentException(message, problem)
        return explained.apply { stackTrace = problem.stackTrace }
    }

    @Synchronized
    private fun conclude(probe: Probe, value: Any?) {
        step(probe)
        val causes =
            takeCauses(probe).ifEmpty {
                return
            }
        if (probe.sink != null) report(probe.sink, causes) else if (value is Number) remember(probe, value, causes)
    }

    private fun step(probe: Probe, count: Int = 1) {
        probe.lastRun = ++clock
        probe.steps += count
        if (probe.steps > MOST_STEPS) armed[probe.id] = false
    }

    private fun takeCauses(probe: Probe): Collection<Cause> {
        val isCount = probe.sink?.kind == Sink.Kind.SETTING && Setting.tookCount.get()
        return probe.pending.takeUnless { isCount }.orEmpty().also { probe.pending = null }
    }

    private fun report(sink: Sink?, causes: Collection<Cause>) {
        if (sink == null) return
        for (cause in causes.filter { reported.add(it.division) }) {
            val place = cause.division.place
            val reach = "${sink.name}${sink.place.after(place)}"
            warn(Warning(place, "$cause, and that reaches $reach; write ${cause.division.mended}"))
        }
    }

    private fun remember(probe: Probe, value: Number, causes: Collection<Cause>) {
        if (probe.results == null) probes.filter { it === probe || probe in it.origins }.forEach { armed[it.id] = true }
        val results = probe.results ?: HashMap<Double, Inexact>().also { probe.results = it }
        if (results.size < MOST_VALUES) results[value.toDouble()] = Inexact(clock, causes)
    }
}

/** Reads only what cannot be used up, or run the user's code, by being read. A script's loader is a child of ours. */
private fun numbersIn(value: Any?): Sequence<Double> =
    when (value) {
        is Number -> sequenceOf(value.toDouble())
        is DoubleArray -> value.asSequence()
        is IntArray -> value.asSequence().map { it.toDouble() }
        is Array<*> -> value.asSequence().flatMap(::numbersIn)
        is Pair<*, *> -> numbersIn(value.toList())
        is Collection<*> ->
            if (value.javaClass.classLoader?.parent == Tracer::class.java.classLoader) emptySequence()
            else value.asSequence().flatMap(::numbersIn)
        else -> emptySequence()
    }
