package dqmc.host.traps

import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.expressions.IrCall
import org.jetbrains.kotlin.ir.expressions.IrConst

/** Compiled text, which starts at [firstLine] of [file]. */
internal class Source(private val file: String, text: String, private val firstLine: Int = 1) {
    // The compiler's offsets count a line's end as one character.
    private val text = text.lines().joinToString("\n")
    private val lineEnds = this.text.indices.filter { this.text[it] == '\n' }

    fun place(offset: Int): Place = Place(file, firstLine + lineEnds.binarySearch(offset).let { maxOf(it, -it - 1) })

    /** The line that holds [offset]: what comes before it, and the rest. */
    fun lineAt(offset: Int): Pair<String, String> {
        val split = offset.coerceIn(0, text.length)
        val end = text.indexOf('\n', split).takeIf { it >= 0 } ?: text.length
        return text.substring(text.lastIndexOf('\n', split - 1) + 1, split) to text.substring(split, end)
    }

    fun find(pattern: Regex): Sequence<MatchResult> = pattern.findAll(text)

    fun division(call: IrCall): Division {
        val written = slice(call.startOffset, call.endOffset)
        val literal = call.arguments.find { it is IrConst && isDecimal(it) }
        val mended =
            when {
                '/' !in written || "/=" in written -> "its numbers as real ones, such as 1.0"
                literal == null -> "$written.toDouble()"
                else -> slice(call.startOffset, literal.endOffset) + ".0" + slice(literal.endOffset, call.endOffset)
            }
        return Division(place(call.startOffset), written.inOneLine(), mended.inOneLine())
    }

    private fun isDecimal(literal: IrElement) =
        Regex("-?\\s*[\\d_]+").matches(slice(literal.startOffset, literal.endOffset))

    private fun slice(from: Int, to: Int) = if (from in 0..to && to <= text.length) text.substring(from, to) else ""

    private fun String.inOneLine() = replace(Regex("\\s*\n\\s*"), " ")
}
