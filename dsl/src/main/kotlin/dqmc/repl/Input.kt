package dqmc.repl

import dqmc.analysis.TextFile
import dqmc.host.userFolder
import org.jline.reader.Candidate
import org.jline.reader.CompletingParsedLine
import org.jline.reader.EOFError
import org.jline.reader.EndOfFileException
import org.jline.reader.LineReader
import org.jline.reader.LineReaderBuilder
import org.jline.reader.Parser
import org.jline.reader.UserInterruptException
import org.jline.terminal.TerminalBuilder

/** Gives one complete piece of input at a time, and null at the end. */
internal fun interface Input {
    fun next(): String?
}

/** Reads line by line, so that another program can hold a dialog through pipes. */
internal fun pipedInput(isIncomplete: (String) -> Boolean): Input {
    val lines =
        System.`in`
            .bufferedReader(Charsets.UTF_8)
            .lineSequence()
            .map { TextFile.decode(it.toByteArray()).text() }
            .iterator()
    return Input {
        var text = if (lines.hasNext()) lines.next() else return@Input null
        while (isIncomplete(text) && lines.hasNext()) text += "\n" + lines.next()
        text
    }
}

/** Line editing, history and completion. */
internal class TerminalInput(private val dialog: Dialog) : Input {
    private val reader =
        LineReaderBuilder.builder()
            .terminal(TerminalBuilder.builder().system(true).nativeSignals(false).build())
            .parser { line, cursor, context ->
                if (context == Parser.ParseContext.ACCEPT_LINE && dialog.isIncomplete(line))
                    throw EOFError(-1, -1, "incomplete")
                NameAtCursor(line, cursor)
            }
            .completer { _, line, candidates ->
                dialog.completions(line.line().take(line.cursor())).mapTo(candidates) {
                    Candidate(it, it, null, null, null, null, false)
                }
            }
            .variable(LineReader.HISTORY_FILE, userFolder("XDG_STATE_HOME", ".local/state").resolve("history"))
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "  ... ")
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .variable(LineReader.ERRORS, 0)
            .build()

    override fun next(): String? =
        try {
            reader.readLine("dqmc> ")
        } catch (_: UserInterruptException) {
            ""
        } catch (_: EndOfFileException) {
            null
        }

    private class NameAtCursor(private val line: String, private val cursor: Int) : CompletingParsedLine {
        private val word = line.take(cursor).takeLastWhile(Char::isJavaIdentifierPart)

        override fun word() = word

        override fun wordCursor() = word.length

        override fun wordIndex() = 0

        override fun words() = listOf(word)

        override fun line() = line

        override fun cursor() = cursor

        override fun escape(candidate: CharSequence, complete: Boolean) = candidate

        override fun rawWordCursor() = word.length

        override fun rawWordLength() = word.length
    }
}
