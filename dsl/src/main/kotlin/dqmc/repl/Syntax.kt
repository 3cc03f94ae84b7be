package dqmc.repl

import org.jetbrains.kotlin.com.intellij.openapi.project.Project
import org.jetbrains.kotlin.com.intellij.psi.PsiElement
import org.jetbrains.kotlin.com.intellij.psi.PsiErrorElement
import org.jetbrains.kotlin.com.intellij.psi.util.PsiTreeUtil
import org.jetbrains.kotlin.lexer.KotlinLexer
import org.jetbrains.kotlin.lexer.KtTokens
import org.jetbrains.kotlin.psi.KtDestructuringDeclaration
import org.jetbrains.kotlin.psi.KtNamedDeclaration
import org.jetbrains.kotlin.psi.KtProperty
import org.jetbrains.kotlin.psi.KtPsiFactory
import org.jetbrains.kotlin.psi.KtScriptInitializer
import org.jetbrains.kotlin.psi.KtStringTemplateExpression

/**
 * A part of the input that is evaluated by itself.
 *
 * @property offset where it starts in the input
 * @property variable for `val x = …`, where the name stands in [text]
 */
internal class Statement(
    val text: String,
    val offset: Int,
    val kind: Kind,
    val names: List<String> = emptyList(),
    val variable: IntRange? = null,
) {
    fun lineIn(input: String): Int = input.take(offset).lines().size

    enum class Kind {
        IMPORT,
        DECLARATION,
        EXPRESSION,
    }
}

/** Input as the parser sees it. The REPL compiler would run it despite syntax errors, so they are found here. */
internal class Syntax(project: Project, private val input: String) {
    private val file = KtPsiFactory(project).createFile("input.kts", input)
    private val errors = PsiTreeUtil.findChildrenOfType(file, PsiErrorElement::class.java).sortedBy { it.textOffset }

    /** Whether more lines could mend it: nothing is wrong before its end. */
    val isIncomplete: Boolean =
        errors.firstOrNull()?.let { it.textOffset >= input.trimEnd().length && !it.isInOneLineString() } ?: false

    /** The offset and the description of the first syntax error. */
    val error: Pair<Int, String>? = errors.firstOrNull()?.let { it.textOffset to it.errorDescription }

    private fun PsiElement.isInOneLineString() =
        (parent as? KtStringTemplateExpression)?.text?.startsWith("\"\"\"") == false

    /** The paths of `@file:Import`. */
    val importedScripts: List<String>
        get() =
            file.annotationEntries
                .filter { it.shortName?.asString() == "Import" }
                .flatMap { it.valueArguments }
                .mapNotNull { it.getArgumentExpression()?.text?.trim('"') }

    fun statements(): List<Statement> {
        val imports = file.importDirectives.map { Statement(it.text, it.textRange.startOffset, Statement.Kind.IMPORT) }
        // Functions and classes in a row stay together, because they may call each other.
        fun isDefinition(element: PsiElement) = element is KtNamedDeclaration && element !is KtProperty
        val groups = mutableListOf<MutableList<PsiElement>>()
        file.script?.blockExpression?.statements.orEmpty().forEach {
            if (isDefinition(it) && groups.lastOrNull()?.all(::isDefinition) == true) groups.last() += it
            else groups += mutableListOf<PsiElement>(it)
        }
        return imports + groups.map(::statement)
    }

    private fun statement(group: List<PsiElement>): Statement {
        val start = group.first().textRange.startOffset
        val text = input.substring(start, group.last().textRange.endOffset)
        if (group.first() is KtScriptInitializer) return Statement(text, start, Statement.Kind.EXPRESSION)
        val names =
            group
                .flatMap { (it as? KtDestructuringDeclaration)?.entries ?: listOf(it) }
                .mapNotNull { (it as? KtNamedDeclaration)?.name }
        val property = (group.first() as? KtProperty)?.takeIf { it.hasInitializer() && it.accessors.isEmpty() }
        val variable = property?.nameIdentifier?.textRange?.let { it.startOffset - start..<it.endOffset - start }
        return Statement(text, start, Statement.Kind.DECLARATION, names, variable)
    }
}

/** The brackets and quotes that would close all that is open at the end of a text. */
internal fun closing(text: String): String {
    val open = ArrayDeque<String>()
    val lexer = KotlinLexer().apply { start(text) }
    while (lexer.tokenType != null) {
        when (lexer.tokenType) {
            KtTokens.LPAR -> open += ")"
            KtTokens.LBRACKET -> open += "]"
            KtTokens.LBRACE,
            KtTokens.LONG_TEMPLATE_ENTRY_START -> open += "}"
            KtTokens.OPEN_QUOTE -> open += lexer.tokenText
            KtTokens.RPAR,
            KtTokens.RBRACKET,
            KtTokens.RBRACE,
            KtTokens.LONG_TEMPLATE_ENTRY_END,
            KtTokens.CLOSING_QUOTE -> open.removeLastOrNull()
        }
        lexer.advance()
    }
    return open.reversed().joinToString("")
}
