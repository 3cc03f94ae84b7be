package dqmc.host

import dqmc.host.traps.NumberHints
import kotlin.script.experimental.api.ScriptDiagnostic

/** The compiler's errors, short, with the line that they point at and a hint for the usual mistakes. */
internal object CompileErrors {
    private const val SHOWN = 3
    private const val LINES_OF_MESSAGE = 4

    /** [source] gives the name to show and the text for a diagnostic's path. [code] is all that is in sight. */
    fun describe(errors: List<ScriptDiagnostic>, code: String, source: (String?) -> Pair<String, String>): String =
        errors
            .groupBy { it.sourcePath to it.location?.start?.line }
            .values
            .take(SHOWN)
            .joinToString("\n") { ofOneLine ->
                val error = ofOneLine.first()
                val (name, text) = source(error.sourcePath)
                val start = error.location?.start
                val line = start?.let { text.lines().getOrNull(it.line - 1) }
                val messages = ofOneLine.joinToString("\n") { it.message }
                val slip = line?.let { PythonHints.of(messages, it) }
                val message =
                    slip
                        ?: (error.exception?.message ?: error.message)
                            .lines()
                            .filter { it.isNotBlank() }
                            .take(LINES_OF_MESSAGE)
                            .joinToString("\n  ")
                listOfNotNull(
                        "$name${start?.let { ":${it.line}:${it.col}" }.orEmpty()}: error: $message",
                        line?.let { "  $it\n  ${" ".repeat((start.col - 1).coerceAtLeast(0))}^" },
                        hint(error.message, line.orEmpty()).takeIf { slip == null }?.let { "  $it" },
                        NumberHints.of(messages, line.orEmpty(), code)
                            .takeIf { slip == null }
                            ?.let {
                                "  $it"
                            },
                    )
                    .joinToString("\n")
            }

    private fun hint(message: String, line: String): String? {
        val unknown = Regex("Unresolved reference '(\\w+)'").find(message)?.groupValues?.get(1)
        val usage = UsageHints.of(message, PythonHints.code(line), unknown)
        return when {
            line.any { it in "\u201c\u201d\u2018\u2019\u2212\u2013\u00a0" } ->
                "This line has typographic quotes, dashes or spaces; retype it with plain ones."
            Regex("=\\s*-?\\d+,\\d+\\s*([;}]|$)").containsMatchIn(PythonHints.code(line)) ->
                "A number takes a decimal point, not a comma: write 1.5."
            usage != null -> usage
            unknown != null -> Vocabulary.nearest(unknown)?.let { "Did you mean $it?" }
            "cannot be reassigned" in message ->
                "If a variable of yours has the name of a setting, rename it, or write this.beta = beta."
            Regex("=\\s*[\\w.-]+\\s*,\\s*\\w+\\s*=").containsMatchIn(line) ->
                "Separate settings with ; or a new line, not with a comma."
            else -> null
        }
    }
}
