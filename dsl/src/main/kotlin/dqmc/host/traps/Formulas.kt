package dqmc.host.traps

/** A string such as "$E/N$" in a line that makes a figure. */
private val FORMULA = Regex("(?<![$\\\\\"])\"[^\"$]*(?<!\\\\)\\$([A-Za-z]\\w*)[^\"$]*(?<!\\\\)\\$(?![{\\w])[^\"$]*\"")
private val FIGURE =
    Regex("\\b(labels|title|[pP]lot|Plot\\.of|points|joinedPoints|line|band|curve|horizontalLine|verticalLine)\\s*\\(")

/** A formula between dollar signs compiles if its first letter is a variable, as `E`, `I` and `X` always are. */
internal fun Source.formulasWithVariables(): List<Warning> =
    find(FORMULA)
        .filter { lineAt(it.range.first).toList().any(FIGURE::containsMatchIn) }
        .map { match ->
            val name = match.groupValues[1]
            Warning(
                place(match.range.first),
                "Kotlin puts the value of $name into ${match.value}; for a formula, write \$\$${match.value}",
            )
        }
        .toList()
