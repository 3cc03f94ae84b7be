package dqmc.slurm

/** Shares tasks out among jobs of so many [cores], each of which should have about [seconds] of work for each core. */
internal class Packing(private val cores: Int, private val seconds: Double) {
    /**
     * The longest come first, so that those of a job end at about the same time. Only the last job may be less than
     * full.
     */
    fun <T> of(tasks: List<T>, length: (T) -> Double): List<List<T>> {
        val jobs = mutableListOf<MutableList<T>>()
        var work = 0.0
        tasks.sortedByDescending(length).forEach { task ->
            if (jobs.isEmpty() || isFull(jobs.last().size, work)) {
                jobs += mutableListOf<T>()
                work = 0.0
            }
            jobs.last() += task
            work += length(task)
        }
        return jobs
    }

    fun isFull(count: Int, work: Double): Boolean = count >= cores && work >= cores * seconds

    companion object {
        /** A shorter job spends a noticeable part of its time in the scheduler and on starting. */
        private const val WORTHWHILE_SECONDS = 600.0

        /** A scan of no more tasks than this runs all of them at once, however short they are. */
        private const val FEWEST_CORES = 32

        /** For a script that has made [count] tasks so far, with so much [work] in all. */
        fun of(cores: Int, count: Int, work: Double, limit: Long?): Packing =
            Packing(
                cores,
                if (count <= FEWEST_CORES) 0.0
                else minOf(WORTHWHILE_SECONDS, work / FEWEST_CORES, (limit ?: Long.MAX_VALUE) / 2.0),
            )
    }
}
