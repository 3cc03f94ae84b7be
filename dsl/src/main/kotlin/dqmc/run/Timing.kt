package dqmc.run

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

internal fun median(values: List<Double>): Double = values.sorted()[values.size / 2]
