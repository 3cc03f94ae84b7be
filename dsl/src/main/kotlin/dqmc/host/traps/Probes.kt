package dqmc.host.traps

// Compiled scripts call these, where Instrumenter has put them. Each gives what the code that it stands for gives.

internal fun probeClock(): Long = Tracer.clock

internal fun probeIntDivision(id: Int, dividend: Int, divisor: Int): Int =
    (dividend / divisor).also {
        if (isOfInterest(id, dividend % divisor != 0)) Tracer.divided(id, dividend.toLong(), divisor.toLong())
    }

internal fun probeLongDivision(id: Int, dividend: Long, divisor: Long): Long =
    (dividend / divisor).also { if (isOfInterest(id, dividend % divisor != 0L)) Tracer.divided(id, dividend, divisor) }

private fun isOfInterest(id: Int, isInexact: Boolean) = Tracer.isArmed(id) || isInexact && !Tracer.isSpent(id)

internal fun <T> probeOperand(id: Int, start: Long, value: T): T = value.also {
    if (Tracer.isArmed(id)) Tracer.used(id, start, it)
}

internal fun probeIntOperand(id: Int, start: Long, value: Int): Int = value.also {
    if (Tracer.isArmed(id)) Tracer.used(id, start, it)
}

internal fun probeDoubleOperand(id: Int, start: Long, value: Double): Double = value.also {
    if (Tracer.isArmed(id)) Tracer.used(id, start, it)
}

internal fun <T> probeResult(id: Int, value: T): T = value.also { if (Tracer.isArmed(id)) Tracer.finished(id, it) }

internal fun probeIntResult(id: Int, value: Int): Int = value.also { if (Tracer.isArmed(id)) Tracer.finished(id, it) }

internal fun probeDoubleResult(id: Int, value: Double): Double = value.also {
    if (Tracer.isArmed(id)) Tracer.finished(id, it)
}

internal fun probeFailure(id: Int, problem: Throwable): Throwable = Tracer.explain(id, problem)
