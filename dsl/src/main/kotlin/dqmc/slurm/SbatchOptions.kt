package dqmc.slurm

import dqmc.analysis.TextFile
import dqmc.text.insist
import dqmc.text.oneLine
import java.io.File

/** Brings options for sbatch into the one form `--name=value`, in which none can swallow the argument after it. */
internal object SbatchOptions {
    /** The options of sbatch(1) that take no value, or one only after `=`. */
    private val FLAGS =
        ("contiguous exclusive get-user-env hold ignore-pbs nice no-kill no-requeue overcommit oversubscribe parsable propagate quiet " +
                "reboot requeue spread-job stepmgr test-only use-min-nodes verbose wait oom-kill-step consolidate-segments spread-segments")
            .split(' ')
            .toSet()

    private val SHORT =
        ("a array A account b begin B extra-node-info c cpus-per-task C constraint d dependency D chdir e error F nodefile G gpus H hold i input " +
                "J job-name k no-kill L licenses m distribution M clusters n ntasks N nodes o output O overcommit p partition q qos Q quiet " +
                "s oversubscribe S core-spec t time v verbose w nodelist W wait x exclude")
            .split(' ')
            .chunked(2)
            .associate { it[0].single() to it[1] }

    /** `-p x` and `-px` become `--partition` and `--partition=x`; all else stays. */
    fun spelledOut(argument: String): String =
        SHORT[argument.getOrNull(1)]?.takeIf { argument.startsWith("-") }
            ?.let { name ->
                if (argument.length == 2) "--$name" else "--$name=${argument.drop(2).removePrefix("=").trim()}"
            } ?: argument

    fun needsValue(option: String): Boolean = '=' !in option && FLAGS.none { it == option.drop(2) }

    fun joined(arguments: List<String>): List<String> {
        val rest = ArrayDeque(arguments)
        return generateSequence(rest::removeFirstOrNull)
            .map { argument ->
                val option = spelledOut(argument).replace(Regex("^(--[\\w-]+)\\s+"), "$1=")
                insist(option.startsWith("--") && option.length > 2) {
                    "\"${oneLine(argument)}\" is no option of sbatch; write --name=value"
                }
                insist(!needsValue(option) || rest.firstOrNull()?.startsWith("-") == false) {
                    "the sbatch option $option needs a value; write $option=VALUE"
                }
                if (needsValue(option)) "$option=${rest.removeFirst()}" else option
            }
            .toList()
    }

    /** The words of a file of options. Quotes group, `#` starts a comment, and a line may start with `#SBATCH`. */
    fun read(file: File): List<String> {
        insist(file.isFile && file.canRead()) { "cannot read the options in $file" }
        return TextFile.decode(file.readBytes()).text().lines().flatMap { line ->
            Regex("(?:\"[^\"]*\"|'[^']*'|\\S)+")
                .findAll(line.trim().removePrefix("#SBATCH"))
                .map { it.value }
                .takeWhile { !it.startsWith("#") }
                .map { word -> word.replace(Regex("\"([^\"]*)\"|'([^']*)'"), "$1$2") }
        }
    }
}
