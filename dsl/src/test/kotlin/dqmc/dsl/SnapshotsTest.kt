package dqmc.dsl

import dqmc.Slow
import dqmc.TestSession
import dqmc.analysis.Estimate
import dqmc.refused
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.jhdf.HdfFile
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.zip.ZipFile
import kotlin.math.exp

private val functions =
    listOf<(Snapshot) -> Number>(
        { s -> if (s.sites.all { s.n(it) == 1 }) 1 else 0 },
        { s -> s.sites.sumOf { (1 - 2 * (it % 2)) * s.spinZ(it) }.let { it * it } / 4 },
        { s -> if (s.n(1) == 0) 4 * s.spinZ(0) * s.spinZ(2) else 0.0 },
        { s -> s.sites.sumOf { s.n(it, up) } / 4.0 },
    )

private fun ring(settings: HubbardBuilder.() -> Unit) = hubbard {
    lattice(4)
    U = 4
    sweeps = 2000
    chains = 2
    measure(snapshots)
    settings()
}

class SnapshotsTest :
    FunSpec({
        mapOf<String, HubbardBuilder.() -> Unit>(
                "half filling" to
                    {
                        beta = 2
                        sweeps = 4000
                    },
                "a filling with a field" to
                    {
                        beta = 2
                        filling = 0.8
                        zeeman = 0.3
                        tuningSweeps = 100
                    },
                "an attraction with a twist" to
                    {
                        beta = 2
                        U = -4
                        mu = -2.4
                        twist(0.9)
                    },
                "a cold attraction" to
                    {
                        beta = 3
                        U = -4
                        mu = -2.4
                        sweeps = 8000
                    },
                "spins that mix" to
                    {
                        beta = 2
                        mu = 1
                        add { 0.6 * spinX(0) + 0.4 * spinY(1) }
                    },
                "a ground state" to { groundState(2, 4) },
                "fixed numbers" to
                    {
                        beta = 2
                        canonical(up = 2, down = 1)
                    },
            )
            .forEach { (name, settings) ->
                test("pictures agree with exact for $name").config(tags = setOf(Slow)) {
                    val run = ring(settings)
                    val solved = exact(run)
                    solved[snapshots].average { it.n(0) } shouldBeExactly solved[density.bySite].at(0).mean
                    functions.forEach {
                        run[snapshots].average(it).shouldAgreeWith(solved[snapshots].average(it).mean, 0.015)
                    }
                    run.spec.electrons?.let { count ->
                        run[snapshots].map { s -> s.sites.sumOf(s::n) }.toSet() shouldBe setOf(count)
                    }
                }
            }

        test("free atoms count like coins, also when some are lost") {
            val pictures =
                ring {
                    U = 0
                    t = 0
                    mu = 0.5
                    beta = 1
                }[snapshots]
            val p = 1 / (1 + exp(-0.5))
            val counts = pictures.histogram { it.n(0) }.rows
            counts.map { it[0] } shouldBe listOf(0.0, 1.0, 2.0)
            (counts[1][1] as Estimate).shouldAgreeWith(2 * p * (1 - p), 0.006)
            pictures
                .asSeen(parity = true, fidelity = 0.9)
                .average { it.n(0) * it.n(1) }
                .shouldAgreeWith((1.8 * p * (1 - p)).let { it * it }, 0.005)
            pictures.postSelect { it.n(0) > 0 }.probability { it.n(0) == 2 }.shouldAgreeWith(p / (2 - p), 0.007)
            pictures.effectiveSize shouldBe (pictures.size.toDouble() plusOrMinus 1e-6)
        }

        test("pictures share their errors with the run's other values, and leave its chains alone").config(
            tags = setOf(Slow)
        ) {
            fun pairs(vararg more: Observable<*>) = hubbard {
                lattice(4)
                U = -6
                mu = -3.2
                beta = 1
                sweeps = 2000
                measure(*more)
            }
            val run = pairs(snapshots)
            val difference = run[snapshots].average { s -> s.sites.sumOf(s::n) / 4.0 } - run[density]
            difference.shouldAgreeWith(0.0, run[density].error / 2)
            run[density].mean shouldBe pairs()[density].mean
        }

        test("too few pictures, and rare events, give warnings") {
            TestSession().use { session ->
                ring {
                    beta = 1
                    sweeps = 16
                }
                    .warnings
                    .joinToString() shouldContain "too few for an error bar"
                ring { beta = 1 }[snapshots].probability { s -> s.sites.all { s.n(it) == 2 } }
                session.printed shouldContain Regex("is 0 in all|a few rare pictures")
                ring { beta = 1 }[snapshots].probability { s -> s.sites.any { s.n(it) < 2 } || s.n(0) == 2 }
                session.printed shouldContain "is 1 in all"
            }
        }

        test("stored pictures extend like a long run, and are saved for NumPy and HDF5").config(tags = setOf(Slow)) {
            val folder = tempdir()
            val long =
                ring {
                        beta = 1
                        sweeps = 200
                    }[snapshots]
                    .map { "$it ${it.weight}" }
            TestSession(folder.toPath()).use {
                ring {
                    beta = 1
                    sweeps = 100
                }
                    .seconds
            }
            TestSession(folder.toPath()).use { session ->
                val pictures =
                    ring {
                        beta = 1
                        sweeps = 200
                    }[snapshots]
                pictures.map { "$it ${it.weight}" } shouldBe long
                session.simulated shouldBe 100
                listOf("npz", "h5").forEach { pictures.save("$folder/pictures.$it") }
                val ups = pictures.flatMap { s -> s.sites.map { s.n(it, up) } }
                ZipFile("$folder/pictures.npz").use { zip ->
                    val bytes = zip.getInputStream(zip.getEntry("up.npy")).readBytes()
                    String(bytes, 10, 118) shouldContain "'shape': (${long.size}, 4,)"
                    bytes.drop(128).map { it.toInt() } shouldBe ups
                }
                HdfFile(folder.resolve("pictures.h5")).use {
                    (it.getDatasetByPath("up").dataFlat as IntArray).toList() shouldBe ups
                }
                pictures.plot().svg() shouldContain "<svg"
            }
        }

        test("mistakes are named") {
            refused("constrainedPath does not support snapshots") {
                ring {
                    beta = 1
                    signProblem = constrainedPath
                }
            }
            refused("two spins") {
                ring {
                    beta = 1
                    flavors = 3
                }
            }
            val pictures =
                ring {
                    beta = 1
                    sweeps = 64
                }[snapshots]
            refused("no snapshot is left") { pictures.postSelect { false }.average { 1 } }
            refused("gave NaN") { pictures.average { 0.0 / it.n(0) } }
            refused("fidelity is a probability") { pictures.asSeen(fidelity = 97) }
            refused(".npz or .h5") { pictures.save("pictures.png") }
        }
    })
