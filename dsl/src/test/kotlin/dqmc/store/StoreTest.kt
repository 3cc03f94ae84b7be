package dqmc.store

import dqmc.TestSession
import dqmc.dsl.DqmcException
import dqmc.dsl.HubbardBuilder
import dqmc.dsl.Run
import dqmc.dsl.energy
import dqmc.dsl.green
import dqmc.dsl.hubbard
import dqmc.dsl.load
import dqmc.dsl.runUntil
import dqmc.dsl.where
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.longs.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import io.kotest.matchers.string.shouldContain
import java.io.File
import kotlin.random.Random

class StoreTest :
    FunSpec({
        fun ring(length: Int, settings: HubbardBuilder.() -> Unit = {}) = hubbard {
            lattice(4)
            U = 4
            beta = 2
            filling = 0.9
            tuningSweeps = 20
            warmup = 10
            sweeps = length
            measure(green)
            settings()
        }
        fun Run.numbers() = listOf(this[energy], this[green].at(0).atSlice(5)).map { it.mean to it.error }
        fun File.states() = walk().filter { it.extension == "state" }.sorted().toList()
        fun <T> File.session(fresh: Boolean = false, work: TestSession.() -> T) =
            TestSession(toPath(), fresh = fresh).use(work)

        test("a finished run is reused, unless it is to be fresh or a setting has changed") {
            val out = tempdir()
            val first = out.session { ring(400).numbers() }
            out.session { ring(400) { label = "renamed" }.numbers() to simulated } shouldBe (first to 0L)
            out.session(fresh = true) { ring(400).numbers() to simulated } shouldBe (first to 520L)
            out.session { ring(400) { tPrime = 1e-3 }.numbers() } shouldNotBe first
        }

        test("an extended run equals one long run, and its size stays bounded") {
            val out = tempdir()
            val short = out.session { ring(301).numbers() }
            val size = out.states().sumOf { it.length() }
            val extended = out.session {
                (ring(9000).numbers() to simulated).also { session.scheduler.dropSuperseded() }
            }
            extended shouldBe (TestSession().use { ring(9000).numbers() } to 8699L)
            out.states().sumOf { it.length() } shouldBeLessThan 2 * size
            out.session { ring(301).numbers() } shouldBe short
        }

        test("a fresh short run leaves a longer one whole") {
            val out = tempdir()
            val long = out.session { ring(400).numbers() }
            out.session(fresh = true) { ring(40).numbers().let { simulated } } shouldBe 160
            out.session { ring(400).numbers() to simulated } shouldBe (long to 0L)
        }

        test("runUntil reaches its precision, is reused, and says when the cap stops it") {
            val out = tempdir()
            out.session { ring(100).runUntil(energy, error = 0.004)[energy].error } shouldBeLessThan 0.004
            out.session { ring(100) { runUntil(energy, error = 0.004) }.numbers().let { simulated } } shouldBe 0
            out.session { ring(100).runUntil(energy, error = 1e-9, maxSweeps = 500).toString() } shouldContain
                "at the cap of 500 sweeps"
        }

        test("load gives the runs back, to be filtered") {
            val out = tempdir()
            val numbers = out.session { listOf(2, 4).map { ring(100) { U = it }.numbers() } }
            load(out.path) shouldHaveSize 2
            load(out.path).where("U" to 4, "L" to 4).single().numbers() shouldBe numbers[1]
        }

        test("any damage to any file is named and mended") {
            val out = tempdir()
            val numbers = out.session { ring(200).numbers() }
            val random = Random(1)
            repeat(24) { trial ->
                val victim = out.states().random(random)
                val bytes = victim.readBytes()
                val place = random.nextInt(bytes.size)
                when (trial % 4) {
                    0 -> victim.writeBytes(bytes.copyOf(place))
                    1 -> victim.writeBytes(bytes.also { it[place] = (it[place] + 1).toByte() })
                    2 -> victim.writeBytes(random.nextBytes(place))
                    else -> (out.states() - victim).random(random).copyTo(victim, overwrite = true)
                }
                out.session {
                    load(out.path) shouldHaveSize 0
                    ring(200).numbers() shouldBe numbers
                    printed shouldContain "$victim is damaged"
                }
            }
            val record = out.walk().single { it.extension == "json" }
            record.writeText(record.readText().replace("\"U\": 4.0", "\"U\": 5.0"))
            out.session {
                ring(200).numbers() shouldBe numbers
                printed shouldContain "$record is damaged"
            }
        }

        test("a newer format is refused by name, and left as it is") {
            val out = tempdir()
            out.session { ring(8).numbers() }
            val record = out.walk().single { it.extension == "json" }
            record.writeText(record.readText().replace("\"format\": $FORMAT", "\"format\": 99"))
            shouldThrow<DqmcException> { out.session { ring(8) } }.message shouldContain "format version 99"
            shouldThrow<DqmcException> { load(out.path) }.message shouldContain "format version 99"
            record.readText() shouldContain "99"
        }

        test("a folder that cannot be written gives a clear error") {
            val file = tempdir().resolve("taken").apply { writeText("mine") }
            shouldThrow<DqmcException> { file.session { ring(8) } }.message shouldContain "cannot write"
            file.readText() shouldBe "mine"
        }

        test("a resumed runUntil counts all the sweeps that it reuses") {
            val out = tempdir()
            val made = out.session { ring(100).runUntil(energy, error = 0.004).numbers().let { simulated } }
            out.session {
                ring(100).runUntil(energy, error = 0.004).numbers().let { session.scheduler.sweeps() }
            } shouldBe (0L to made)
        }

        test("a folder that is renamed during a run gets its files again") {
            val out = tempdir().resolve("scan.out")
            val numbers = out.session {
                ring(100).numbers().also {
                    out.renameTo(out.resolveSibling("moved"))
                    session.scheduler.restoreFiles()
                    printed shouldContain "they are written again"
                }
            }
            out.session { ring(100).numbers() to simulated } shouldBe (numbers to 0L)
        }
    })
