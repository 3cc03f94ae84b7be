package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.TestSession
import dqmc.csvOf
import dqmc.refused
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.shouldBe
import kotlin.math.PI
import kotlin.math.exp
import kotlin.math.sqrt

private val polaron =
    observable("polaron", over = twoDisplacements) { i, j, k -> connected(hole(i), spinZ(j), spinZ(k)) }

private fun HubbardBuilder.doped() {
    U = 5
    mu = 1
    beta = 1.5
    dtau = 0.125
}

class MapsTest :
    FunSpec({
        test("a cumulant of three numbers has its closed form, and vanishes for independent ones") {
            val (a, b, c) = listOf(0.3, -0.7, 1.1)
            cumulant(doubleArrayOf(a, b, 0.5, c, 0.2, -0.4, 0.9), 7)[0] shouldBe
                (0.9 - 0.5 * c - 0.2 * b + 0.4 * a + 2 * a * b * c plusOrMinus 1e-14)
            val independent =
                DoubleArray(15) { set ->
                    listOf(a, b, c, 2.0).filterIndexed { k, _ -> (set + 1) shr k and 1 == 1 }.reduce(Double::times)
                }
            cumulant(independent, 15)[0] shouldBe (0.0 plusOrMinus 1e-14)
            // ⟨AB⟩ − ⟨A⟩⟨B⟩ with ⟨A⟩ = i and ⟨B⟩ = 2 + i.
            cumulant(doubleArrayOf(0.0, 2.0, 0.0, 1.0, 1.0, 0.0), 3).toList() shouldBe listOf(1.0, -2.0)
        }

        test("the cumulants of one free orbital are those of a coin") {
            val free = exact {
                lattice(4, 4)
                U = 0
                t = 0
                mu = 0.5
                beta = 1
            }
            val p = 1 / (1 + exp(-0.5))
            val fourth =
                observable("fourth", over = allSites) { i -> connected(n(i, up), n(i, up), n(i, up), n(i, up)) }
            free[fourth] shouldBeExactly p * (1 - p) * (1 - 6 * p * (1 - p))
        }

        mapOf<String, HubbardBuilder.() -> Unit>(
                "a ring" to
                    {
                        lattice(4)
                        doped()
                    },
                "an open chain with a level" to
                    {
                        lattice(5, boundary = open)
                        doped()
                        siteEnergy { 0.2 * it.x }
                    },
                "free electrons with a twist" to
                    {
                        lattice(5)
                        twist(0.8)
                        U = 0
                        mu = -0.4
                        beta = 2
                    },
                "free electrons whose spins mix" to
                    {
                        lattice(5)
                        U = 0
                        beta = 2
                        mu = 0.3
                        add { 0.5 * spinY(0) + spinX(2) }
                    },
            )
            .forEach { (name, settings) ->
                test("on $name, each entry is the operator measured alone") {
                    val solved = exact(settings)
                    val triples = observable("t", over = twoDisplacements) { i, j, k -> hole(i) * spinDot(j, k) }
                    solved[triples].at(listOf(1), listOf(-1)) shouldBeExactly
                        solved[observable("alone", averaged = true) { hole(1) * spinDot(2, 0) }].mean
                    solved[observable("s", over = eachSite) { i -> doublon(i) }].at(2) shouldBeExactly
                        solved[doubleOccupancy.bySite].at(2).mean
                    solved[observable("d", over = displacements) { i, j -> spinDot(i, j) }].at(2) shouldBeExactly
                        solved[spinCorrelation].at(2).mean
                    val q = 2 * PI / solved.L
                    solved[observable("q", over = momenta) { i, j -> n(i) * n(j) }].at(q) shouldBeExactly
                        solved[chargeStructure].at(q).mean
                }
            }

        test("a map reaches across the rung of a ladder, and takes operators on bonds") {
            val solved = exact {
                lattice(4, 2, boundary = listOf(periodic, open))
                U = 0
                mu = 0.4
                beta = 2
            }
            solved[polaron].at(listOf(0, 1), listOf(1, 1)).mean shouldBe
                (solved[polaron].at(listOf(0, 1), listOf(-1, 1)).mean plusOrMinus 1e-12)
            solved[observable("legs", over = allSites) { i -> -hop(i, site(i.x + 1, i.y)) }] shouldBeExactly
                solved[kineticEnergy(X)].mean
        }

        test("maps know the orbitals of a cell") {
            val solved = exact {
                lattice(honeycomb, 3, 3)
                U = 0
                mu = 0.4
                beta = 2
            }
            solved[observable("q", over = momenta) { i, j -> spinDot(i, j) }].staggered shouldBeExactly
                solved[spinStructure].staggered.mean
            val triples = observable("t", over = twoDisplacements(within = 1)) { i, j, k -> n(i) * n(j) * hole(k) }
            solved[triples].at(listOf(1, 0), listOf(0, -1), listOf(1, 0, 1)) shouldBeExactly
                solved[
                        observable("alone") {
                            n(site(0, 0, orbital = 1)) * n(site(1, 0)) * hole(site(0, -1, orbital = 1))
                        }]
                    .mean
        }

        test("a simulated map agrees with exact, and is stored, exported and found by its name").config(
            tags = setOf(Slow)
        ) {
            val folder = tempdir()
            TestSession(folder.toPath()).use {
                val run = hubbard {
                    lattice(5)
                    doped()
                    measure(polaron)
                }
                val solved = exact(run)[polaron]
                val loaded = run.seconds.let { load("$folder").single() }
                for ((a, b) in listOf(1 to -1, 1 to 2, 0 to 1, 2 to 2, -2 to 2)) {
                    run[polaron].at(listOf(a), listOf(b)).shouldAgreeWith(solved.at(listOf(a), listOf(b)).mean, 6e-4)
                }
                loaded["polaron", twoDisplacements].apart(1).at(1.5).mean shouldBe run[polaron].given(1).at(2).mean
                csvOf(loaded).lines().count { line -> ",polaron," in line } shouldBe 25
            }
        }

        test("a map that samples its translations has honest error bars").config(tags = setOf(Slow, Lengthy)) {
            val scores =
                TestSession().use {
                    (1..24)
                        .map { k ->
                            hubbard {
                                lattice(3, 2)
                                U = 5
                                beta = 1.5
                                filling = 0.8
                                tuningSweeps = 200
                                seed = k
                                sweeps = 800
                                measure(polaron)
                            }
                        }
                        .let { runs ->
                            exact(runs.first())[polaron].let { solved -> runs.map { run -> run[polaron] - solved } }
                        }
                        .flatMap { gap ->
                            listOf(gap.at(listOf(1, 0), listOf(0, 1)), gap.at(listOf(1, 1), listOf(-1, 0)))
                        }
                        .map { gap -> gap.mean / gap.error }
                }
            sqrt(scores.map { it * it }.average()) shouldBe (1.0 plusOrMinus 0.35)
        }

        test("mistakes are named") {
            val ring = exact {
                lattice(4)
                U = 0
                beta = 1
                twist(0.3)
            }
            refused("takes the sites { i, j -> ... }") { observable("x", over = displacements) { i -> n(i) } }
            refused("must be an operator or connected") { ring[observable("x", over = eachSite) { i -> i }] }
            refused("cannot be averaged over translations") {
                ring[observable("x", over = momenta) { i, j -> hop(i, j) }]
            }
            refused("an even number") {
                ring[observable("x", over = displacements) { i, j -> connected(cDag(i, up), c(j, up)) }]
            }
            refused("depends on where i is") {
                ring[observable("x", over = allSites) { i -> (1 - 2 * (i % 2)) * n(i) }]
            }
            refused("depends on where i is") { ring[observable("x", over = allSites) { i -> n(0) * n(i) }] }
            refused("has no entry at") {
                ring[observable("x", over = twoDisplacements(1)) { i, j, k -> n(i) * n(j) * n(k) }].at(
                    listOf(2),
                    listOf(0),
                )
            }
            refused("two observables are named polaron") {
                hubbard {
                    lattice(4)
                    doped()
                    measure(polaron)
                    observable("polaron", over = eachSite) { n(it) }
                }
            }
        }
    })
