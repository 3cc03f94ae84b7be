package dqmc.repl

import java.util.concurrent.ConcurrentHashMap

/** The statements that have succeeded, as a script that does the same. */
internal class Transcript {
    private val imports = linkedSetOf<String>()
    private val lines = mutableListOf<String>()
    private val inScope = mutableSetOf<String>()
    private var depth = 0

    /** The user's variables, functions and classes. */
    val names: MutableSet<String> = ConcurrentHashMap.newKeySet()

    fun add(statement: Statement, printsValue: Boolean, isFigure: Boolean) {
        if (statement.kind == Statement.Kind.IMPORT) {
            imports += statement.text
            return
        }
        // A script cannot declare a name twice in one scope.
        if (statement.names.any { it in inScope }) {
            lines += "kotlin.run {"
            depth++
            inScope.clear()
        }
        inScope += statement.names
        names += statement.names
        lines += if (printsValue) "${if (isFigure) "show" else "println"}(${statement.text})" else statement.text
    }

    override fun toString(): String =
        (imports + listOfNotNull("".takeIf { imports.isNotEmpty() }))
            .toList()
            .plus(lines)
            .plus(List(depth) { "}" })
            .joinToString("\n", postfix = "\n")
}
