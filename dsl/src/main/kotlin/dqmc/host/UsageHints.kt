package dqmc.host

import dqmc.dsl.builtInObservables

/** The right use of results, figures and functions. The line may be valid Kotlin, so the compiler's message stays. */
internal object UsageHints {
    /** Applies where both the code of the line and the compiler's message match. */
    private class Hint(code: String, message: String, val text: String) {
        val code = Regex(code)
        val message = Regex(message)
    }

    private val HINTS =
        listOf(
            Hint(
                """\.(legend|inset|[xy]Range|size|labels)\((\)|\s*\w+\s*=[^=])""",
                """\bp0\b|Named arguments|No parameter with name""",
                "The methods of a figure take their arguments without names: legend(\"upper left\"), xRange(0, 1).",
            ),
            Hint(
                """\.plot\(""",
                "but 'Observable<Estimate>' was expected",
                "plot takes a single number of each run: plot(energy), or plot { it[spinStructure].at(PI, PI) }.",
            ),
            Hint(
                """\.plot\b.*\{.*\.mean\s*}""",
                "expected 'Estimate', actual 'Double'",
                "plot draws the error bars too, so leave out .mean.",
            ),
            Hint(
                """\.plot\(\s*(energy|specificHeat|magnetization)\s*\)""",
                """(?s)\.plot\(.*receiver type mismatch""",
                "plot takes a list of runs. Of a broad histogram, map the temperatures to run.atTemperature(it).",
            ),
            Hint("""\.mean\(\)""", "'mean' on receiver of type 'List<", "The mean of a list is average()."),
            Hint(
                """\bprint(ln)?\(\"\"\s*,""",
                "fun print",
                "println takes one text: println(\"E = \${run[energy]}\").",
            ),
            Hint("""\bround\(.*,""", "fun round", "round takes no digits. Write \"%.3f\".format(x)."),
            Hint("""(?<!\.)\barange\(""", "arange", "Write steps(from, to, count), whose last argument is a count."),
            Hint("""\w]\s*\[""", """\.get\(""", "A table is read by its places, as in run[spinStructure].at(PI, PI)."),
            Hint(
                """\w]\s*[<>]|\b(max|min)\(\s*\w+\[\w+]\s*,""",
                "Cannot infer type|compareTo|actual type is 'Estimate'",
                "An estimate has an error bar; compare its .mean.",
            ),
            Hint(
                ".",
                "actual type is 'Solution', but 'Run' was expected",
                "This block is also called for companions of the run. Give your function a Solution in place of a Run.",
            ),
            Hint(
                ".",
                "actual type is 'Int', but 'Site' was expected",
                "In a term or an observable, a site is a number. Give your function it.x, it.y or it.orbital.",
            ),
            Hint(
                ".",
                "run into a recursive problem",
                "If your variable has a name that its own definition uses, such as charge or energy, rename it.",
            ),
            Hint(
                """\w]\.spectrum\(""",
                "TauSeries",
                "A spectrum needs a function of tau at one place, as in run[spinStructure.inTau].at(PI, PI).spectrum().",
            ),
        )

    /** [unknown] is the name that [message] calls unresolved, if any. */
    fun of(message: String, code: String, unknown: String?): String? =
        when {
            unknown == "save" ->
                "Tables, series and spectra are saved as toGrid().save(\"name.csv\"), or drawn by plot()."
            unknown == "L" && Regex("\\bL\\s*=[^=]").containsMatchIn(code) -> "The size is set by lattice(4, 4)."
            Regex("of type '(Run|Exact)'").containsMatchIn(message) && builtInObservables.any { it.name == unknown } ->
                "An observable is read as run[$unknown]."
            else -> HINTS.find { it.code.containsMatchIn(code) && it.message.containsMatchIn(message) }?.text
        }
}
