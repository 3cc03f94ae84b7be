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
            val configuration = slurm.ask("scontrol", "show", "config")
            val wanted = options.partition?.substringBefore(',')
            val partition =
                slurm
                    .ask("scontrol", "--all", "show", "partition")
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
            val arraySize =
                minOf(
                    configuration.count("MaxArraySize") ?: DEFAULT_ARRAY_SIZE,
                    configuration.count("max_array_tasks") ?: Int.MAX_VALUE,
                )
            return Partition(arraySize, if (isWhole) smallestNode(slurm, partition, wanted) else null)
        }

        /** Only `CPUEfctv` leaves out the cores that a node keeps for itself. Slurm has it from 22.05 on. */
        private fun smallestNode(slurm: Slurm, partition: String, wanted: String?): Int? {
            fun least(pattern: String, text: String) =
                Regex(pattern).findAll(text).minOfOrNull { it.groupValues[1].toInt() }
            val nodes = Regex("\\bNodes=(\\S+)").find(partition)?.groupValues?.get(1)
            val name = partition.setting("PartitionName") ?: wanted
            val smallest =
                nodes?.let { least("\\bCPUEfctv=(\\d+)", slurm.ask("scontrol", "--oneliner", "show", "node", it)) }
                    ?: least("(\\d+)", slurm.ask("sinfo", "--noheader", "--exact", "--format=%c", "--partition=$name"))
                    ?: partition.count("TotalNodes")?.takeIf { it > 0 }?.let { partition.count("TotalCPUs")?.div(it) }
            return smallest?.coerceAtMost(partition.count("MaxCPUsPerNode") ?: Int.MAX_VALUE)?.coerceAtLeast(1)
        }

        /** A site may keep its settings to itself. */
        private fun Slurm.ask(vararg command: String) =
            try {
                call(*command)
            } catch (problem: SlurmException) {
                if (problem.isPassing) throw problem else ""
            }

        private fun String.setting(name: String) = Regex("\\b$name\\s*=\\s*([^\\s,]+)").find(this)?.groupValues?.get(1)

        private fun String.count(name: String) = setting(name)?.toIntOrNull()
    }
}
