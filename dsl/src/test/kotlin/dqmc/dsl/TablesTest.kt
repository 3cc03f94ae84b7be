package dqmc.dsl

import dqmc.TestSession
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain

class TablesTest :
    FunSpec({
        val folder = tempdir()
        fun file(text: String) = folder.resolve("data.csv").apply { writeText(text) }.path

        test("rows are chosen by a test or by their values") {
            val table = readTable(file("L,beta,S\n4,0.3,1.5\n8,0.3,2.5\n12,0.4,3.5\n"), ',')
            table.filter { it["L"] >= 8 && it.isNumber("S") }[3].toList() shouldBe listOf(2.5, 3.5)
            table.where("L" to 8, "beta" to 0.1 + 0.2)["S"].toList() shouldBe listOf(2.5)
        }

        test("a first row in doubt is warned of until the header argument settles it") {
            val series = file("0\n-0.861\n-0.859\n")
            TestSession().use {
                readTable(series, header = true).size shouldBe 2
                it.printed shouldBe ""
                readTable(series).size shouldBe 3
                it.printed shouldContain "line 1: it is taken for a row"
            }
        }

        test("a plot takes no displacement for an error, and no column with a bad cell for text") {
            readTable(file("dy,y\n0,1.5\n1,0.5\n2,0.2\n")).plot().svg() shouldContain ">dy<"
            shouldThrow<IllegalArgumentException> { readTable(file("x,y,z\n0,1.5,1\n1,oops,2\n2,0.2,3\n")).plot() }
                .message shouldContain "line 3"
        }
    })
