package dqmc.structure

import java.io.File

/** A Java type or member whose Javadoc starts with "Internal". [parameters] is null for a type or a field. */
private class Marked(val file: String, val name: String, val isType: Boolean, val parameters: Int?) {
    fun covers(line: String): Boolean {
        if (isType) return Regex("${Regex.escape(file)}${if (file.endsWith(".$name")) "" else "\\$$name"}\\b") in line
        val owner = line.substringBefore(' ')
        val called = if (owner.endsWith(".$name") || owner.endsWith("$$name")) "new" else name
        if (owner.substringBefore('$') != file) return false
        if (parameters == null) return " $called:" in line
        return " $called(" in line && count(line.substringAfter(" $called(").substringBefore(')')) == parameters
    }
}

private fun count(parameters: String) = parameters.replace(Regex("<[^()]*?>"), "").split(',').count { it.isNotBlank() }

private val MARKED =
    Regex(
        """/\*\*[\s*]*Internal\b(?:(?!\*/)[\s\S])*\*/\s*(?:@\w+\s+)*([^(={;]*?)(\w+)\s*(?:\(([^)]*)\)|[={;]|implements)"""
    )

private fun markedIn(source: File): List<Marked> {
    val file = source.invariantSeparatorsPath.substringAfter("/java/").removeSuffix(".java").replace('/', '.')
    return MARKED.findAll(source.readText())
        .map { match ->
            val isType = Regex("\\b(class|record|interface|enum)\\b") in match.groupValues[1]
            Marked(file, match.groupValues[2], isType, match.groups[3]?.value?.let(::count))
        }
        .toList()
}

/** Prints the `surface.txt` of a release. The argument is its checkout, and its program is on the class path. */
fun main(arguments: Array<String>) {
    val marked =
        listOf("engine", "analysis")
            .flatMap { File(arguments.single(), "$it/src/main/java").walk() }
            .filter { it.extension == "java" }
            .flatMap(::markedIn)
    Surface.lines().filter { line -> marked.none { it.covers(line) } }.forEach(::println)
}
