package dqmc.repl

import dqmc.dsl.builtInObservables
import dqmc.host.Vocabulary
import dqmc.text.oneLine

/** Explains a name from its rows in docs/reference.md, which the program carries. */
internal object Help {
    class Entry(val names: List<String>, val meaning: String, val default: String, val example: String)

    private val OVERVIEW =
        """
        Type Kotlin, as in a script:
          val run = hubbard { lattice(4, 4); U = 4; beta = 4; measure(spinStructure) }
          run[spinStructure].at(PI, PI)
          run[spinStructure].plot()
        Tab completes names, Ctrl-C cancels a run, and Ctrl-D leaves.
          :help NAME   what a name means, with its default and an example; so does NAME?
          :help WORDS  the names that are explained with these words
          :load FILE   run a script here, and keep its variables
          :save FILE   write what has succeeded as a script
          :quit
        """
            .trimIndent()

    private const val MOST_SIGNATURES = 6
    private const val MOST_MENTIONS = 8

    val entries: List<Entry> by lazy {
        checkNotNull(Help::class.java.getResource("/dqmc/reference.md"))
            .readText()
            .lines()
            .filter { it.startsWith("| `") }
            .map { row ->
                val (names, meaning, default) =
                    row.removePrefix("|").split(" |").map { it.replace("`", "").replace("\\|", "|").trim() }
                Entry(names.split(", "), meaning, default, row.removeSuffix("` |").substringAfterLast("| `"))
            }
    }

    val names: Set<String> by lazy { entries.flatMapTo(sortedSetOf()) { it.names } }

    fun on(topic: String): String =
        if (topic.isEmpty()) OVERVIEW
        else
            find(topic)
                ?: ("There is no name ${oneLine(topic)}.${Vocabulary.nearest(topic)?.let { " Did you mean $it?" }.orEmpty()}" +
                    mentions(topic))

    private fun mentions(words: String): String =
        entries
            .filter { entry ->
                words.split(' ').all { "${entry.names} ${entry.meaning}".contains(it, ignoreCase = true) }
            }
            .take(MOST_MENTIONS)
            .joinToString("") { "\n  ${it.names.joinToString()}: ${it.meaning}" }

    /** Of `run.beta` or `pairing(dWave)`, it explains `beta` or `pairing`. */
    fun find(topic: String): String? {
        val name = topic.substringAfterLast('.').substringBefore('(')
        val rows =
            entries
                .filter { name in it.names }
                .ifEmpty {
                    return null
                }
        val observables = builtInObservables.filter { Regex("${Regex.escape(name)}([(.].*)?").matches(it.name) }
        val definition =
            (builtInObservables.find { it.name == topic } ?: observables.minByOrNull { it.name.length })?.let {
                "${it.name}: ${it.definition}"
            }
        val explanations = rows.map { row ->
            listOfNotNull(
                    "${row.names.joinToString()}: ${row.meaning}",
                    "  default: ${row.default}".takeIf { row.default.isNotEmpty() },
                    "  example: ${row.example}",
                )
                .joinToString("\n")
        }
        val forms = if (observables.size > 1) listOf("forms: ${observables.joinToString()}") else emptyList()
        val signatures =
            if (definition == null)
                Vocabulary.signatures(name).filter { '(' in it && "arg0" !in it }.take(MOST_SIGNATURES)
            else forms
        return (listOfNotNull(definition) + explanations + signatures).joinToString("\n")
    }
}
