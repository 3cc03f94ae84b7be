package dqmc.run

import java.lang.management.ManagementFactory

/** The seconds that an action takes, over a [duration] in seconds and the [fewest] repetitions. */
internal fun timeEach(duration: Double, fewest: Int, action: () -> Unit): Double {
    val start = System.nanoTime()
    var count = 0
    while (count < fewest || System.nanoTime() - start < 1e9 * duration) {
        action()
        count++
    }
    return (System.nanoTime() - start) / 1e9 / count
}

/** Runs an action, and tells whether other threads, such as the compiler's, took over a quarter of its time. */
internal fun othersWorkDuring(action: () -> Unit): Boolean {
    fun own() = ManagementFactory.getThreadMXBean().currentThreadCpuTime
    fun all() = ProcessHandle.current().info().totalCpuDuration().map { it.toNanos() }.orElse(0L)
    val (ownBefore, allBefore) = own() to all()
    action()
    return all() - allBefore > 1.25 * (own() - ownBefore)
}

internal fun median(values: List<Double>): Double = values.sorted()[values.size / 2]
