package dqmc.cli

import com.github.ajalt.clikt.core.BaseCliktCommand
import com.github.ajalt.clikt.core.UsageError
import com.github.ajalt.clikt.parameters.groups.OptionGroup
import com.github.ajalt.clikt.parameters.options.check
import com.github.ajalt.clikt.parameters.options.flag
import com.github.ajalt.clikt.parameters.options.multiple
import com.github.ajalt.clikt.parameters.options.option
import dqmc.slurm.JobOptions
import dqmc.slurm.SlurmBackend
import dqmc.text.Console
import java.nio.file.Path

internal class SlurmOptions : OptionGroup("Cluster options") {
    val slurm: Boolean by
        option("--slurm", help = "run the chains as Slurm job arrays; any other --name=value goes to sbatch").flag()
    private val partition by option("--partition", metavar = "NAME")
    private val account by option("--account", metavar = "NAME")
    private val time by
        option(
                "--time",
                metavar = "TIME",
                help = "limit of each job, as sbatch writes it: 30 (minutes), 12:00:00, 2-00",
            )
            .check("write it as 30 (minutes), 12:00:00 or 2-00") { JobOptions.seconds(it) != null }
    private val memory by
        option("--mem", "--memory", metavar = "SIZE", help = "memory of each job, such as 4G (default: estimated)")
            .check("write it as 2000 (megabytes) or 4G") { JobOptions.bytes(it) != null }
    private val others by
        option("--sbatch", metavar = "OPTION", help = "an option for sbatch, as it is; repeat for more").multiple()

    fun backend(out: Path, checkpointSeconds: Double, console: Console): SlurmBackend? {
        if (!slurm && (listOfNotNull(partition, account, time, memory) + others).isNotEmpty()) {
            throw UsageError("the cluster options need --slurm; to stop a local run after some time, use --time-limit")
        }
        return if (slurm)
            SlurmBackend(out, JobOptions(partition, account, time, memory, others, checkpointSeconds), console)
        else null
    }

    companion object {
        /** With `--slurm`, turns each long option that [command] does not know into an `--sbatch` one. */
        fun markForeign(arguments: List<String>, command: BaseCliktCommand<*>): List<String> {
            val own = arguments.takeWhile { it != "--" }
            if ("--slurm" !in own) return arguments
            val known = command.registeredOptions().flatMap { it.names } + "--help"
            return arguments.mapIndexed { index, argument ->
                val isForeign = index < own.size && argument.startsWith("--") && argument.substringBefore('=') !in known
                if (isForeign && own.getOrNull(index - 1) != "--sbatch") "--sbatch=$argument" else argument
            }
        }
    }
}
