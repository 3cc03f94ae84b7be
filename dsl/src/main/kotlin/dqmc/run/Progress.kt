package dqmc.run

import dqmc.text.Console
import dqmc.text.durationText
import dqmc.text.withBar

private const val SHORTEST_SAMPLE = 1.5
/** The look at each task takes a fixed share of the time, however many there are. */
private const val PAUSE = 0.19
private const val PAUSE_FOR_TASK = 2e-5
private const val MARKS = 100
private const val IDLE_SECONDS = 5
private const val LONGEST_SILENCE = 1800.0

/** A bar with the time left. In a log it is a line now and then, ever more rarely. */
internal class Progress(private val console: Console) {
    private class Mark(val seconds: Double, val work: Double)

    private val start = System.nanoTime()
    private val marks = ArrayDeque<Mark>()
    private var nextLine = 1.0
    private var nextLook = PAUSE

    @Synchronized
    fun show(allTasks: () -> List<Task>) {
        val seconds = (System.nanoTime() - start) / 1e9
        if (seconds < nextLook) return
        val tasks = allTasks()
        tasks.forEach { task -> generateSequence(task.news::poll).forEach(console::note) }
        nextLook = seconds + PAUSE + tasks.size * PAUSE_FOR_TASK
        val total = tasks.sumOf { it.cost * it.target }
        val left = total - tasks.sumOf { it.cost * it.done }
        val now = Mark(seconds, tasks.sumOf { it.cost * (it.done - it.reused).coerceAtLeast(0) })
        // The rate is that of the later half of the wait, which leaves out the JIT's slow start.
        if (marks.isNotEmpty() && seconds - marks.last().seconds > IDLE_SECONDS + seconds / MARKS) marks.clear()
        if (marks.isEmpty() || seconds - marks.last().seconds > seconds / MARKS) marks += now
        while (marks.size > 2 && marks.first().seconds < seconds / 2) marks.removeFirst()
        val rate = (now.work - marks.first().work) / (seconds - marks.first().seconds)
        val fraction = if (total > 0) 1 - left / total else 1.0

        val time =
            if (rate > 0 && seconds - marks.first().seconds > SHORTEST_SAMPLE)
                "${durationText(kotlin.math.ceil(left / rate))} left"
            else "starting"
        val line = "${(100 * fraction).toInt()}%  ${tasks.count { it.done == it.target }}/${tasks.size} chains  $time"
        if (console.isTerminal) {
            console.status(line, fraction)
        } else if (seconds >= nextLine) {
            console.note(withBar(line, fraction))
            nextLine = seconds + minOf(2 + seconds / 2, LONGEST_SILENCE)
        }
    }
}
