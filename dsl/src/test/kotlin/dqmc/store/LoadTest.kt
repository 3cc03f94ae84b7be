package dqmc.store

import dqmc.Slow
import dqmc.TestSession
import dqmc.dsl.HubbardBuilder
import dqmc.dsl.chargeStructure
import dqmc.dsl.doubleOccupancy
import dqmc.dsl.green
import dqmc.dsl.has
import dqmc.dsl.hubbard
import dqmc.dsl.load
import dqmc.dsl.parameter
import dqmc.dsl.runUntil
import dqmc.dsl.spinStructure
import dqmc.eventually
import dqmc.run.StoppedException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.nio.file.Path

class LoadTest :
    FunSpec({
        fun ring(settings: HubbardBuilder.() -> Unit) = hubbard {
            lattice(4)
            U = 4
            beta = 1
            sweeps = 200
            warmup = 10
            settings()
        }

        fun stored(out: Path, script: () -> Unit) =
            TestSession(out).use { test -> script().also { test.session.runs.forEach { it.failure shouldBe null } } }

        test("a scan that gains an observable is loaded once, and one that changes them says so") {
            val out = tempdir().toPath()
            stored(out) { ring { measure(spinStructure) } }
            stored(out) { ring { measure(spinStructure, green) } }
            TestSession().use {
                load("$out").map { run -> run.has(green) } shouldBe listOf(true)
                load("$out", all = true) shouldHaveSize 2
                it.printed shouldBe ""
            }
            stored(out) { ring { measure(chargeStructure) } }
            TestSession().use {
                load("$out") shouldHaveSize 2
                it.printed shouldContain
                    Regex("stored more than once; the runs differ in observables \\(.*chargeStructure")
            }
        }

        test("a longer run is not dropped for a shorter one with more observables") {
            val out = tempdir().toPath()
            stored(out) {
                ring { sweeps = 400 }
                ring { measure(green) }
            }
            TestSession().use {
                load("$out").map { run -> run.sweeps }.sorted() shouldBe listOf(200, 400)
                it.printed shouldContain "sweeps ("
            }
        }

        test("runs that differ only in their names all appear, and a new name replaces the old") {
            val out = tempdir().toPath()
            stored(out) {
                listOf("a", "b").forEach { ring { label = it } }
                ring { parameter("x", 2) }
            }
            TestSession().use {
                load("$out").map { run -> run.label to run.parameters["x"] } shouldBe
                    listOf("a" to null, "b" to null, "" to 2.0)
            }
            stored(out) { ring { label = "c" } }
            TestSession().use { load("$out").map { run -> run.label } shouldBe listOf("c") }
        }

        test("reading a canceled run continues it, to the numbers of one that never stopped").config(
            tags = setOf(Slow)
        ) {
            fun long() = ring {
                sweeps = 20_000
                runUntil(doubleOccupancy, 1e-9, maxSweeps = 30_000)
            }
            val expected = TestSession().use { long()[doubleOccupancy].mean }
            TestSession(tempdir().toPath()).use {
                val run = long()
                eventually(60, "it has started") { it.simulated > 100 }
                it.session.scheduler.cancel()
                shouldThrow<StoppedException> { run[doubleOccupancy] }
                it.session.scheduler.resume()
                run[doubleOccupancy].mean shouldBe (expected plusOrMinus 1e-12)
            }
        }
    })
