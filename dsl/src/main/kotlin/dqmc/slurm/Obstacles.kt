package dqmc.slurm

/** The reasons of squeue(1) for which a pending job will never start by itself. */
internal object Obstacles {
    private val LASTING: List<Pair<Regex, String>> =
        listOf(
                "held|HoldMax" to "release it with scontrol",
                "DependencyNever" to "its dependency cannot be met",
                "NotAllowed|not permitted|Invalid" to "change --account, --qos or --partition",
                "^(QOS|Assoc)Min" to "it asks for less than the minimum; raise --cores or --mem",
                "(Max\\w*Per(Job|Node|Limit))|(Partition|QOS|Association)TimeLimit" to
                    "it asks for more than the maximum; lower --time, --cores or --mem",
                "Grp(?!\\w*Run)\\w*(Minutes|Wall)|UsageThreshold" to "the allocation is used up",
                "Partition(Config|NodeLimit|Down|Inactive)|BadConstraints|ReservationDeleted|DeadLine" to
                    "no node can take it; change the options",
            )
            .map { (pattern, advice) -> Regex(pattern, RegexOption.IGNORE_CASE) to advice }

    /**
     * Limits on all jobs of a user together. If none is running, a single one is too large. Those of an account tell
     * nothing, since other users may fill them.
     */
    private val SHARED = Regex("PerUser|AssocMaxJobs")

    fun advice(reason: String, isAnyRunning: Boolean): String? =
        LASTING.find { it.first.containsMatchIn(reason) }?.second
            ?: "none of your jobs runs, so it may pass that limit alone; lower --cores or --mem"
                .takeIf { !isAnyRunning && SHARED.containsMatchIn(reason) }
}
