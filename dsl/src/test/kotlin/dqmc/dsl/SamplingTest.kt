package dqmc.dsl

import dqmc.Lengthy
import dqmc.Slow
import dqmc.analysis.Estimate
import dqmc.run.Tuning
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeLessThan
import io.kotest.matchers.ints.shouldBeLessThanOrEqual
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlin.math.PI
import kotlin.math.abs
import kotlin.math.exp
import kotlin.math.sqrt

/** The deviations, in error bars, scatter like those of a normal distribution. */
private fun List<Run>.shouldCover(solution: Exact, value: (Solution) -> Estimate) {
    val pulls = map { (value(it).mean - value(solution).mean) / value(it).error }
    withClue(pulls) {
        sqrt(pulls.map { it * it }.average()) shouldBe (1.0 plusOrMinus 2.5 / sqrt(2.0 * size))
        pulls.maxOf(::abs) shouldBeLessThan 4.0
    }
}

private val Run.doubts: String
    get() = warnings.joinToString("\n")

/** Known values are from a diagonalization that shares nothing with this project. */
class SamplingTest :
    FunSpec({
        listOf(1, 3, 5).forEach { slices ->
            test("atoms on $slices slice(s) reach the fields that alternate in time") {
                val runs =
                    (1..12).map {
                        hubbard {
                            lattice(4)
                            t = 0
                            U = 4
                            beta = 0.1 * slices
                            seed = it
                        }
                    }
                runs.forEach { it[doubleOccupancy].shouldAgreeWith(1 / (2 + 2 * exp(2 * it.beta)), 0.001) }
            }
        }

        test("the projector says that it misses a triplet, and finds it with other numbers of up and down").config(
            tags = setOf(Slow)
        ) {
            mapOf<Double, HubbardBuilder.() -> Int>(
                    -0.92488 to
                        {
                            lattice(6)
                            U = 1
                            4
                        },
                    -0.881724 to
                        {
                            lattice(lieb, 2, 1, boundary = listOf(periodic, open))
                            siteU { if (it.orbital == 0) 1.1 else 1.0 }
                            6
                        },
                )
                .forEach { (known, model) ->
                    val singlet = hubbard {
                        groundState(model(), 4)
                        sweeps = 200
                    }
                    singlet.doubts shouldContain "only the lowest singlet"
                    "$singlet" shouldContain "note: the free electrons have an open shell"
                    listOf(1, -1).forEach { side ->
                        val triplet = hubbard {
                            model().let { groundState(up = it / 2 + side, down = it / 2 - side, projection = 4) }
                            trotter = atStep
                        }
                        triplet.warnings.shouldBeEmpty()
                        exact(triplet)[energy].shouldAgreeWith(known, 1e-9, slack = 1e-5)
                        triplet[energy].shouldAgreeWith(known, 0.004)
                        triplet[magnetization] shouldBeExactly side / 3.0
                    }
                }
            shouldThrow<DqmcException> {
                    hubbard {
                        lattice(2)
                        groundState(3, 0, 1)
                    }
                }
                .message shouldContain "from 0 to 2"
        }

        test("a closed shell is quiet, and has no note where a theorem fixes the spin").config(tags = setOf(Slow)) {
            "${hubbard { lattice(4, 4)
 U = 4
 groundState(10, 2)
 sweeps = 200 }}"
                .also { it shouldNotContain "Hund" } shouldContain "note: the projector finds only the lowest singlet"
            "${hubbard { lattice(6)
 U = 4
 groundState(6, 2)
 sweeps = 200 }}" shouldNotContain
                "note"
        }

        test("a run that is too short for the tests of its bins says so, under its seed") {
            (2..9).forEach { number ->
                val run = hubbard {
                    lattice(4, 4)
                    U = 4
                    beta = 4
                    sweeps = 20
                    warmup = 0
                    seed = number
                }
                run.warnings.joinToString() shouldContain "too few bins"
                run.title shouldContain "seed = $number"
            }
            hubbard {
                lattice(4)
                beta = 1
                sweeps = 20
            }
                .warnings
                .shouldBeEmpty()
        }

        test("a summary gives the error of a tuned mu, and says at which tau a value is the largest") {
            val run = hubbard {
                lattice(4)
                U = 2
                beta = 1
                filling = 0.8
                sweeps = 400
                measure(green)
            }
            "$run" shouldContain "mu = ${run[chemicalPotential]} ("
            "$run" shouldContain "tau = 0.5, the largest in the table at that tau"
        }

        test("the density of a ground state is its number of electrons") {
            val run = hubbard {
                lattice(4)
                U = 4
                groundState(3, 5)
            }
            "${run[density]}" shouldBe "0.75"
            run.warnings.shouldBeEmpty()
        }

        test("estimators on rare paths warn, the user's own too").config(tags = setOf(Slow)) {
            val pair = observable("pair") { c(0, up) * c(0, down) }
            val pairDagger = observable("pairDagger") { cDag(0, down) * cDag(0, up) }
            val raising = observable("raising") { cDag(0, up) * c(0, down) }
            val lowering = observable("lowering") { cDag(0, down) * c(0, up) }
            fun dimer(u: Int, observable: Observable<*>) = hubbard {
                lattice(2, boundary = open)
                U = u
                beta = 8
                trotter = atStep
                sweeps = 200
                channel = if (u > 0) spin else charge
                measure(observable)
            }
            listOf(
                    -12 to pairSusceptibility(sWave),
                    -12 to pairing(sWave).inTau,
                    -12 to susceptibility(pairDagger, pair),
                    -12 to green,
                    -16 to pairing(sWave),
                    12 to correlation(raising, lowering),
                    16 to observable("dot") { spinDot(0, 1) },
                )
                .forEach { (u, observable) ->
                    dimer(u, observable).warnings.single { "rare paths" in it } shouldContain observable.name
                }
            listOf(
                    -1 to pairSusceptibility(sWave),
                    -12 to chargeSusceptibility,
                    12 to spinSusceptibility,
                    12 to spinSusceptibility(X),
                    16 to spinCorrelation,
                    16 to spinCorrelation(X),
                    12 to susceptibility(pairDagger, pair),
                )
                .forEach { (u, observable) -> dimer(u, observable).doubts shouldNotContain "rare paths" }
            exact(dimer(-12, green))[pairSusceptibility(sWave)].shouldAgreeWith(8.677639, 1e-9, slack = 1e-6)
        }

        test("a self-consistent warm-up at a temperature goes on from a stored state with the same numbers") {
            val model = hubbard {
                lattice(4)
                U = 6
                mu = 1
                beta = 1
                signProblem = constrainedPath
                walkers = 4
                sweeps = 4
                add { 0.5 * n(0) }
            }
            val (whole, resumed) = List(2) { Tuning(model.spec).chain(130, 0) }
            repeat(100) { whole.sweep() }
            resumed.restore(whole.save())
            listOf(whole, resumed).forEach { it.run(6) }
            resumed.save().toList() shouldBe whole.save().toList()
        }

        test("the constrained path measures the bias of its population").config(tags = setOf(Slow)) {
            val settings: HubbardBuilder.() -> Unit = {
                lattice(4, boundary = open)
                beta = 2
                signProblem = constrainedPath
                // A poor trial state makes the weights uneven.
                trialState = freeElectrons
                trotter = atStep
                sweeps = 32_000
            }
            hubbard {
                settings()
                U = -4
                mu = -2.5
            }
                .doubts shouldContain "the population of 32 walkers is too small: it shifts density by -0.0"
            // Without a sign problem the constraint is idle, so the population's is the only bias.
            val mild = hubbard {
                settings()
                U = -2
                mu = -1.5
                walkers = 8
                sweeps = 160_000
            }
            val corrected = mild.peek(density, checkNotNull(mild.outcome.withoutPopulationBias))
            corrected.shouldAgreeWith(exact(mild)[density].mean, 0.003)
            8 * corrected.error shouldBeLessThan abs(mild[density].mean - exact(mild)[density].mean)
        }

        test("at a filling, the population shifts mu and not the density").config(tags = setOf(Slow, Lengthy)) {
            val run = hubbard {
                lattice(4, boundary = open)
                U = -2
                beta = 2
                filling = 0.7
                signProblem = constrainedPath
                walkers = 4
                sweeps = 320_000
            }
            val unbiased = checkNotNull(run.outcome.withoutPopulationBias)
            val truth = exact(run)
            run.peek(density, unbiased).mean shouldBe (0.7 plusOrMinus 1e-9)
            run.peek(energy, unbiased).shouldAgreeWith(truth[energy].mean, 0.0003)
            run.peek(chemicalPotential, unbiased).shouldAgreeWith(truth.mu, 0.001)
            8 * run[energy].error shouldBeLessThan abs(run[energy].mean - truth[energy].mean)
            run.warnings.joinToString().also { it shouldContain "chemicalPotential by" } shouldNotContain "density by"
        }

        mapOf<String, HubbardBuilder.() -> Unit>(
                "repulsive" to
                    {
                        U = 4
                        zeeman = 0.2
                    },
                "attractive" to { U = -3 },
            )
            .forEach { (name, couplings) ->
                test("a $name run at a filling has the values of that filling, at all times").config(
                    tags = setOf(Slow)
                ) {
                    val settings: HubbardBuilder.() -> Unit = {
                        lattice(4)
                        couplings()
                        beta = 1.5
                        dtau = 0.125
                        filling = 0.8
                    }
                    val runs =
                        (1..40).map {
                            hubbard {
                                settings()
                                tuningSweeps = 500
                                warmup = 30
                                sweeps = 4000
                                seed = it
                                measure(green, chargeSusceptibility)
                            }
                        }
                    val solution = exact(settings)
                    runs.forEach { it[density] shouldBeExactly 0.8 }
                    runs.shouldCover(solution) { it[energy] }
                    runs.shouldCover(solution) { it[chemicalPotential] }
                    runs.shouldCover(solution) { it[doubleOccupancy] }
                    runs.shouldCover(solution) { it[green].at(PI / 2).atTau(0.5) }
                    runs.shouldCover(solution) { it[chargeSusceptibility].at(PI) }
                    runs.map { it.mu }.average() shouldBe (solution.mu plusOrMinus 0.003)
                    exact(runs[0]).mu shouldBe (solution.mu plusOrMinus 1e-9)
                }
            }

        test("the Kondo dimer has honest error bars, and few warnings").config(tags = setOf(Slow, Lengthy)) {
            val runs =
                (1..16).map {
                    kondo {
                        lattice(2, boundary = open)
                        J = 1.6
                        beta = 3
                        seed = it
                        measure(localSpinCorrelation)
                    }
                }
            val solution = exact(runs[0])
            runs.shouldCover(solution) { it[energy] }
            runs.shouldCover(solution) { it[localSpinCorrelation].at(1) }
            runs.count { it.warnings.isNotEmpty() } shouldBeLessThanOrEqual 2
        }
    })
