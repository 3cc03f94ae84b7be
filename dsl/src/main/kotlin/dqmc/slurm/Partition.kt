package dqmc.slurm

/**
 * What a cluster's own settings say about the jobs to make.
 *
 * @property arraySize the most tasks in one array; 0 where arrays are switched off
 * @property wholeNode the cores of a node, if each job gets one to itself
 */
internal class Partition(val arraySize: Int, val wholeNode: Int?) {
    companion object {
        private const val DEFAULT_ARRAY_SIZE = 1001

        fun of(slurm: Slurm, options: JobOptions): Partition {
            // A site may keep its settings to itself.
            fun ask(vararg command: String) =
                try {
                    slurm.call(*command)
                } catch (problem: SlurmException) {
                    if (problem.isPassing) throw problem else ""
                }
            fun String.setting(name: String) = Regex("\\b$name\\s*=\\s*([^\\s,]+)").find(this)?.groupValues?.get(1)

            val configuration = ask("scontrol", "show", "config")
            val wanted = options.partition?.substringBefore(',')
            val partition =
                ask("scontrol", "--all", "show", "partition")
                    .split(Regex("(?=PartitionName=)"))
                    .find {
                        if (wanted == null) it.setting("Default") == "YES" else it.setting("PartitionName") == wanted
                    }
                    .orEmpty()
            val isWhole =
                options.isExclusive ||
                    configuration.setting("SelectType") == "select/linear" ||
                    partition.setting("OverSubscribe") == "EXCLUSIVE" ||
                    partition.setting("Exclusive") in setOf("NODE", "TOPO")
            fun cores(): Int? {
                val counts =
                    ask(
                        "sinfo",
                        "--noheader",
                        "--exact",
                        "--format=%c",
                        "--partition=${partition.setting("PartitionName") ?: wanted}",
                    )
                val (cpus, nodes) =
                    listOf("TotalCPUs", "TotalNodes").map {
                        partition.setting(it)?.toIntOrNull()?.takeIf { n -> n > 0 }
                    }
                val smallest =
                    Regex("\\d+").findAll(counts).minOfOrNull { it.value.toInt() } ?: nodes?.let { cpus?.div(it) }
                return smallest?.coerceIn(1, partition.setting("MaxCPUsPerNode")?.toIntOrNull() ?: Int.MAX_VALUE)
            }
            val sizes =
                listOf(
                    configuration.setting("MaxArraySize")?.toIntOrNull() ?: DEFAULT_ARRAY_SIZE,
                    configuration.setting("max_array_tasks")?.toIntOrNull(),
                )
            return Partition(sizes.filterNotNull().min(), if (isWhole) cores() else null)
        }
    }
}
