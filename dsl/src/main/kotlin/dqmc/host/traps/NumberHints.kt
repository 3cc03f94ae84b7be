package dqmc.host.traps

/** Advice for the compile errors that come from writing numbers as in Python. */
internal object NumberHints {
    private const val WRITE = "write 1.0 in place of 1"
    private const val MIXTURE = "A list or an if that mixes whole and real numbers loses their type; there, $WRITE."
    private const val IN_PARENTHESES = "(?:[^()]++|\\([^()]*+\\))*+"

    /** The arguments of `listOf` and its like, or the branches of an `if` or a `when`. */
    private val ALTERNATIVES =
        Regex(
            "\\w+Of\\s*\\(($IN_PARENTHESES)\\)|\\bif\\s*\\($IN_PARENTHESES\\)([^;]{1,80}?\\belse\\b\\s*[^\\n;]*)|\\bwhen\\b[^{\\n]*\\{([^{}]*+)}"
        )
    private val WHOLE = Regex("[-+*/\\s]*\\d[-+*/\\s\\d_]*")
    private val REAL = Regex("\\d\\.\\d|\\d[eE][-+]?\\d|\\bPI\\b")

    private val MIXED_TYPE =
        Regex("Number & Comparable|Comparable<.*> & Number|'[^' ]*\\bAny>*\\??', but '[^']*\\b(Number|Double)\\b")
    private val WHOLE_TYPE = Regex("'(\\w+<)?(Int|Long)(Range|Progression|Array)?\\??>?'")
    private val REAL_TYPE = Regex("'(\\w+<)?Double(Array)?\\??>?'")
    private val ARITHMETIC =
        Regex(
            "\\b(Any|Number|Double|Comparable|plus|minus|times|div|rem|unaryMinus|compareTo|toDouble|toInt|pow|roundToInt)\\b"
        )

    /** [messages] are all about one [line]; [code] may have declared its names. */
    fun of(messages: String, line: String, code: String): String? =
        when {
            line.trimStart().startsWith("+") && "unaryPlus" in messages ->
                "A line that starts with + does not continue the one before; end that one with the +."
            MIXED_TYPE.containsMatchIn(messages) -> MIXTURE
            "Assignment type mismatch: actual type is 'Double', but 'Int'" in messages ->
                "A variable that starts as a whole number stays one; $WRITE."
            "actual type is 'Double', but 'Int'" in messages && "candidates" !in messages -> null
            messages.lines().any { REAL_TYPE.containsMatchIn(it) && WHOLE_TYPE.containsMatchIn(it) } ->
                "Kotlin does not take a whole number for a real one; $WRITE, and n.toDouble() for a variable n."
            ARITHMETIC.containsMatchIn(messages) && hasMixture(code) -> MIXTURE
            else -> null
        }

    private fun hasMixture(code: String): Boolean =
        ALTERNATIVES.findAll(code).any { match ->
            val alternatives = match.groupValues.drop(1).joinToString("").split(Regex("[,;\\n{}()]|->|\\b(else|to)\\b"))
            alternatives.any(WHOLE::matches) && alternatives.any(REAL::containsMatchIn)
        }
}
