@file:OptIn(UnsafeDuringIrConstructionAPI::class)

package dqmc.host.traps

import java.util.IdentityHashMap
import org.jetbrains.kotlin.backend.common.IrElementTransformerVoidWithContext
import org.jetbrains.kotlin.backend.common.extensions.IrPluginContext
import org.jetbrains.kotlin.backend.common.lower.DeclarationIrBuilder
import org.jetbrains.kotlin.backend.common.lower.irCatch
import org.jetbrains.kotlin.backend.common.lower.irThrow
import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.builders.IrBuilderWithScope
import org.jetbrains.kotlin.ir.builders.irCall
import org.jetbrains.kotlin.ir.builders.irGet
import org.jetbrains.kotlin.ir.builders.irInt
import org.jetbrains.kotlin.ir.builders.irTry
import org.jetbrains.kotlin.ir.declarations.IrFile
import org.jetbrains.kotlin.ir.expressions.IrCall
import org.jetbrains.kotlin.ir.expressions.IrExpression
import org.jetbrains.kotlin.ir.expressions.IrSetValue
import org.jetbrains.kotlin.ir.expressions.IrStatementOrigin
import org.jetbrains.kotlin.ir.symbols.UnsafeDuringIrConstructionAPI
import org.jetbrains.kotlin.ir.types.IrType
import org.jetbrains.kotlin.ir.types.classOrFail
import org.jetbrains.kotlin.ir.types.isDouble
import org.jetbrains.kotlin.ir.types.isInt
import org.jetbrains.kotlin.ir.types.isLong
import org.jetbrains.kotlin.ir.util.getSimpleFunction
import org.jetbrains.kotlin.name.CallableId
import org.jetbrains.kotlin.name.FqName
import org.jetbrains.kotlin.name.Name

internal enum class Edit {
    DIVISION,
    OPERAND,
    RESULT,
    SINK,
}

/** The probes that each expression may get, the innermost first. */
internal class Edits {
    private val all = IdentityHashMap<IrElement, MutableList<Pair<Edit, Int>>>()

    fun add(expression: IrElement, edit: Edit, probe: Int) {
        all.getOrPut(expression, ::mutableListOf) += edit to probe
    }

    /** Once, since the transformer may come by an expression twice. */
    fun take(expression: IrElement): List<Pair<Edit, Int>> = all.remove(expression).orEmpty()
}

/** Puts the calls of the [needed] probes into a file. */
internal class Instrumenter(
    private val context: IrPluginContext,
    private val file: IrFile,
    private val edits: Edits,
    private val needed: Set<Int>,
) : IrElementTransformerVoidWithContext() {
    fun apply() {
        if (needed.isNotEmpty()) file.transform(this, null)
    }

    override fun visitExpression(expression: IrExpression): IrExpression {
        expression.transformChildrenVoid()
        val wanted = edits.take(expression).filter { (_, probe) -> probe in needed }
        if (wanted.isEmpty()) return expression
        val owner = checkNotNull(currentScope).scope.scopeOwnerSymbol
        val builder = DeclarationIrBuilder(context, owner, expression.startOffset, expression.endOffset)
        return wanted.fold(expression) { inner, (edit, probe) -> builder.edited(inner, edit, probe) }
    }

    override fun visitSetValue(expression: IrSetValue): IrExpression {
        val written = expression.value
        expression.transformChildrenVoid()
        // The backend takes whatever call it finds on the right of += for the addition.
        if (expression.value !== written) expression.origin = IrStatementOrigin.EQ
        return expression
    }

    private fun IrBuilderWithScope.edited(inner: IrExpression, edit: Edit, probe: Int): IrExpression =
        when (edit) {
            Edit.DIVISION -> {
                val kind = if (inner.type.isLong()) "Long" else "Int"
                val operands = (inner as IrCall).given.map { (parameter, it) -> converted(it, parameter.type, kind) }
                call("probe${kind}Division", null, listOf(irInt(probe)) + operands)
            }
            Edit.OPERAND -> probing("Operand", inner.type, listOf(irInt(probe), call("probeClock"), inner))
            Edit.RESULT -> probing("Result", inner.type, listOf(irInt(probe), inner))
            Edit.SINK -> edited(explained(inner, probe), Edit.RESULT, probe)
        }

    /** Boxing would make a hot loop many times slower. */
    private fun IrBuilderWithScope.probing(role: String, type: IrType, values: List<IrExpression>): IrExpression =
        if (type.isInt() || type.isDouble()) call("probe${type.className}$role", null, values)
        else call("probe$role", type, values)

    private fun IrBuilderWithScope.converted(number: IrExpression, type: IrType, kind: String): IrExpression =
        irCall(checkNotNull(type.classOrFail.getSimpleFunction("to$kind"))).apply { arguments[0] = number }

    private fun IrBuilderWithScope.explained(sink: IrExpression, probe: Int): IrExpression {
        val problem =
            scope.createTemporaryVariableDeclaration(
                context.irBuiltIns.throwableType,
                startOffset = startOffset,
                endOffset = endOffset,
            )
        val rethrow = irThrow(call("probeFailure", null, listOf(irInt(probe), irGet(problem))))
        return irTry(sink.type, sink, listOf(irCatch(problem, rethrow)), null)
    }

    private fun IrBuilderWithScope.call(
        name: String,
        generic: IrType? = null,
        values: List<IrExpression> = emptyList(),
    ): IrExpression {
        val id = CallableId(FqName(Tracer::class.java.packageName), Name.identifier(name))
        return irCall(this@Instrumenter.context.finderForSource(file).findFunctions(id).single()).apply {
            values.forEachIndexed { index, value -> arguments[index] = value }
            if (generic != null) {
                typeArguments[0] = generic
                type = generic
            }
        }
    }
}
