@file:OptIn(UnsafeDuringIrConstructionAPI::class)

package dqmc.host.traps

import org.jetbrains.kotlin.ir.IrElement
import org.jetbrains.kotlin.ir.declarations.IrClass
import org.jetbrains.kotlin.ir.declarations.IrDeclaration
import org.jetbrains.kotlin.ir.declarations.IrDeclarationWithName
import org.jetbrains.kotlin.ir.declarations.IrFunction
import org.jetbrains.kotlin.ir.declarations.IrParameterKind
import org.jetbrains.kotlin.ir.declarations.IrSimpleFunction
import org.jetbrains.kotlin.ir.declarations.IrValueDeclaration
import org.jetbrains.kotlin.ir.declarations.IrValueParameter
import org.jetbrains.kotlin.ir.expressions.IrExpression
import org.jetbrains.kotlin.ir.expressions.IrFunctionAccessExpression
import org.jetbrains.kotlin.ir.symbols.UnsafeDuringIrConstructionAPI
import org.jetbrains.kotlin.ir.types.IrSimpleType
import org.jetbrains.kotlin.ir.types.IrType
import org.jetbrains.kotlin.ir.types.classFqName
import org.jetbrains.kotlin.ir.types.classOrNull
import org.jetbrains.kotlin.ir.types.typeOrNull
import org.jetbrains.kotlin.ir.util.getPackageFragment
import org.jetbrains.kotlin.ir.util.kotlinFqName
import org.jetbrains.kotlin.ir.util.parents
import org.jetbrains.kotlin.ir.util.resolveFakeOverride
import org.jetbrains.kotlin.ir.visitors.IrVisitorVoid
import org.jetbrains.kotlin.ir.visitors.acceptChildrenVoid

// Questions about the compiler's trees and types.

internal fun IrElement.children(): List<IrElement> = buildList {
    acceptChildrenVoid(
        object : IrVisitorVoid() {
            override fun visitElement(element: IrElement) {
                add(element)
            }
        }
    )
}

/** It and all below it. */
internal fun IrElement.subtree(into: MutableList<IrElement> = mutableListOf()): List<IrElement> = into.also {
    into += this
    children().forEach { child -> child.subtree(into) }
}

internal enum class Author {
    USER,
    LANGUAGE,
    STANDARD_LIBRARY,
    OTHER_LIBRARY,
}

internal val IrDeclaration.author: Author
    get() =
        when (getPackageFragment().packageFqName.asString().substringBefore('.')) {
            "dqmc" -> Author.LANGUAGE
            "kotlin",
            "java" -> Author.STANDARD_LIBRARY
            "org",
            "com",
            "io",
            "kotlinx" -> Author.OTHER_LIBRARY
            else -> Author.USER
        }

/** Equal for the same declaration, also where a later line of the REPL sees a copy of it. */
internal val IrDeclarationWithName.key: Any
    get() {
        val declared = (this as? IrSimpleFunction)?.resolveFakeOverride() ?: this
        val owner =
            (declared.parent as? IrClass)?.takeIf { !it.name.isSpecial && it.parents.none { p -> p is IrFunction } }
        if (owner == null || this is IrValueDeclaration) return declared.symbol

        return "${owner.kotlinFqName}.$name${(declared as? IrFunction)?.inputs?.map { it.type.className }}"
    }

/** The parameters, without the object whose member it is. */
internal val IrFunction.inputs: List<IrValueParameter>
    get() = parameters.filter { it.kind != IrParameterKind.DispatchReceiver }

/** The name of the property for an accessor. */
internal val IrFunction.writtenName: String
    get() = ((this as? IrSimpleFunction)?.correspondingPropertySymbol?.owner?.name ?: name).asString()

internal val IrFunction.isSetter: Boolean
    get() = name.asString().startsWith("<set-")

internal val IrFunctionAccessExpression.callee: IrFunction
    get() = symbol.owner

/** The arguments that are written, with their parameters. */
internal val IrFunctionAccessExpression.given: List<Pair<IrValueParameter, IrExpression>>
    get() = callee.parameters.mapNotNull { parameter -> arguments[parameter]?.let { parameter to it } }

internal val IrType.className: String
    get() = classFqName?.asString().orEmpty().removePrefix("kotlin.")

internal val IrType.typeArguments: List<IrType>
    get() = (this as? IrSimpleType)?.arguments.orEmpty().mapNotNull { it.typeOrNull }

internal val IrType.languageClass: IrClass?
    get() = classOrNull?.owner?.takeIf { it.author == Author.LANGUAGE }

private val WHOLE = setOf("Int", "Long", "Short", "Byte")
private val REAL = setOf("Double", "Float", "Number")
private val FUNCTION = Regex("(reflect\\.K|coroutines\\.Suspend)?Function\\d+")

internal val IrType.isWhole: Boolean
    get() = className in WHOLE

internal val IrType.isNumber: Boolean
    get() = isWhole || className in REAL

/** Its [typeArguments] are those of the parameters, and then that of the result. */
internal val IrType.isFunction: Boolean
    get() = FUNCTION.matches(className)

/** A real number, or a collection of them. */
internal val IrType.holdsReals: Boolean
    get() = className.removeSuffix("Array") in REAL || !isFunction && typeArguments.any { it.holdsReals }
