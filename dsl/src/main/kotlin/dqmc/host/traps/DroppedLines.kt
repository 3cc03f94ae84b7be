@file:OptIn(UnsafeDuringIrConstructionAPI::class)

package dqmc.host.traps

import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.declarations.IrField
import org.jetbrains.kotlin.ir.declarations.IrFile
import org.jetbrains.kotlin.ir.declarations.IrVariable
import org.jetbrains.kotlin.ir.expressions.IrBlockBody
import org.jetbrains.kotlin.ir.expressions.IrBranch
import org.jetbrains.kotlin.ir.expressions.IrCall
import org.jetbrains.kotlin.ir.expressions.IrCatch
import org.jetbrains.kotlin.ir.expressions.IrConst
import org.jetbrains.kotlin.ir.expressions.IrContainerExpression
import org.jetbrains.kotlin.ir.expressions.IrExpression
import org.jetbrains.kotlin.ir.expressions.IrExpressionBody
import org.jetbrains.kotlin.ir.expressions.IrGetValue
import org.jetbrains.kotlin.ir.expressions.IrLoop
import org.jetbrains.kotlin.ir.expressions.IrReturn
import org.jetbrains.kotlin.ir.expressions.IrTry
import org.jetbrains.kotlin.ir.expressions.IrTypeOperator
import org.jetbrains.kotlin.ir.expressions.IrTypeOperatorCall
import org.jetbrains.kotlin.ir.expressions.IrWhen
import org.jetbrains.kotlin.ir.expressions.IrWhileLoop
import org.jetbrains.kotlin.ir.symbols.UnsafeDuringIrConstructionAPI

private val LEADING_SIGN = Regex("^\\s*([+-])(?![-+>=])")

/** The warning for a [line] that was meant to continue the one before, if it starts with a sign. */
internal fun strayLine(line: String, place: Place): Warning? =
    LEADING_SIGN.find(line)?.groupValues?.get(1)?.let { sign ->
        Warning(
            place,
            "a line that starts with $sign is a statement of its own in Kotlin, so it is dropped from the expression " +
                "above; end the line before with the $sign, or put the whole expression in parentheses",
        )
    }

/** Finds sums that a line break has cut in two. */
internal class DroppedLines(private val source: Source) {
    private val warnings = mutableListOf<Warning>()

    fun find(file: IrFile): List<Warning> {
        scan(file, isDropped = false)
        return warnings.distinctBy { it.place }
    }

    private fun scan(element: IrElement, isDropped: Boolean) {
        val children = element.children()
        when (element) {
            is IrBlockBody,
            is IrContainerExpression -> scanBlock(children, isDropped || element is IrBlockBody)
            is IrTypeOperatorCall ->
                scan(element.argument, isDropped || element.operator == IrTypeOperator.IMPLICIT_COERCION_TO_UNIT)
            is IrWhen,
            is IrTry,
            is IrExpressionBody -> children.forEach { scan(it, isDropped) }
            is IrBranch,
            is IrCatch,
            is IrWhileLoop -> children.forEach { scan(it, it === children.last() && (isDropped || element is IrLoop)) }
            // The last statement of a script.
            is IrField -> children.forEach { scan(it, element.name.asString() == "\$\$result") }
            else -> {
                if (isDropped && element is IrExpression) check(element)
                children.forEach { scan(it, isDropped = false) }
            }
        }
    }

    private fun scanBlock(statements: List<IrElement>, isDropped: Boolean) {
        statements.forEach { scan(it, isDropped || it !== statements.last()) }
        if (statements.size > 1) checkResult(statements[statements.lastIndex - 1], statements.last())
    }

    /** The last line of a block is its value, so there it is the first half of the sum that is lost. */
    private fun checkResult(before: IrElement, last: IrElement) {
        val result = (last as? IrReturn)?.value ?: last as? IrExpression ?: return
        val lost = (before as? IrTypeOperatorCall)?.argument ?: before
        val isLost =
            when (lost) {
                is IrVariable -> result.subtree().none { it is IrGetValue && it.symbol == lost.symbol }
                is IrExpression -> lost.type.isNumber || lost.type.languageClass != null && lost.type == result.type
                else -> false
            }
        if (isLost && startOf(lost)?.let(source::place) != startOf(result)?.let(source::place)) check(result)
    }

    private fun check(value: IrExpression) {
        if (value.type.className in setOf("Unit", "Nothing")) return
        val start = startOf(value) ?: return
        val (before, rest) = source.lineAt(start)
        if (before.all { it in " \t(+-" }) strayLine(before + rest, source.place(start))?.let(warnings::add)
    }

    /** A call such as `a.b()` starts at its name, after its receiver. */
    private fun startOf(element: IrElement): Int? =
        element
            .subtree()
            .filter { it === element || it is IrCall || it is IrConst }
            .map { it.startOffset }
            .filter { it >= 0 }
            .minOrNull()
}
