package dqmc.docs

import dqmc.Program
import dqmc.engine.internal.constrained.Constrained
import dqmc.engine.internal.ensemble.Canonical
import dqmc.engine.internal.ensemble.Projected
import dqmc.engine.internal.ensemble.Thermal
import dqmc.engine.internal.method.Combinations
import dqmc.engine.internal.renyi.Renyi
import dqmc.engine.internal.reweighted.Reweighted
import dqmc.engine.internal.support.Feature
import dqmc.engine.internal.walk.Walk
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain

/** -DwriteManual=true writes the table into the manual. */
class CombinationsTest :
    FunSpec({
        test("the manual's table of what combines is the one that the engine checks") {
            val methods = listOf(Reweighted.SUPPORT, Constrained.SUPPORT, Walk.SUPPORT, Renyi.SUPPORT)
            val columns =
                listOf(Thermal.SUPPORT, Canonical.SUPPORT, Projected.SUPPORT) +
                    methods +
                    Combinations.SPACE_TIME +
                    Combinations.FLAVORS +
                    Combinations.CORRECTED_STEP
            val rows =
                Feature.entries.map { feature ->
                    listOf(feature.label.substringBefore(';')) +
                        columns.map {
                            if (feature.isForMethods && it !in methods) ""
                            else if (feature in it.features()) "yes" else "no"
                        }
                }
            val table =
                (listOf(listOf("With") + columns.map { it.name() }, List(columns.size + 1) { "---" }) + rows)
                    .joinToString("") { it.joinToString(" | ", "| ", " |\n") }
            val page = Program.ROOT.resolve("docs/models.md")
            if (System.getProperty("writeManual") != null)
                page.writeText(page.readText().replace(Regex("\\| With \\| a temperature.*\n(\\|.*\n)*")) { table })
            page.readText() shouldContain table
        }
    })
