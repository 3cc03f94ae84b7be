package dqmc.dsl

import dqmc.TestSession
import dqmc.shouldAgreeWith
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.doubles.shouldBeLessThanOrEqual
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.math.PI

class InputTest :
    FunSpec({
        fun small(settings: HubbardBuilder.() -> Unit = {}) = hubbard {
            lattice(4)
            U = 4
            beta = 1
            sweeps = 64
            settings()
        }

        mapOf<String, () -> Any?>(
                "the lattice is missing" to { hubbard { beta = 1 } },
                "beta is missing" to { hubbard { lattice(4) } },
                "beta must be a positive number, not 0" to { small { beta = 0 } },
                "U must be a finite number, not NaN" to { small { U = Double.NaN } },
                "both mu and filling" to
                    {
                        small {
                            mu = 1
                            filling = 0.5
                        }
                    },
                "both beta and temperature" to { small { temperature = 1 } },
                "sweeps must be a whole number" to { small { sweeps = 0.5 } },
                "U is read before it is set" to { hubbard { U = U } },
                "a lattice length must be 1 or more" to { hubbard { lattice(0, 4) } },
                "dWave pairs sites along a direction that this lattice lacks" to { small { measure(pairing(dWave)) } },
                "the nearest are (PI / 2), (0)" to { small { measure(spinStructure) }[spinStructure].at(1) },
                "has 1 finite component" to { small { measure(spinStructure) }[spinStructure].at(PI, PI) },
                "add measure(green)" to { small()[green] },
                "the nearest are 0.2 and 0.3" to { small { measure(green) }[green].at(0).atTau(0.25) },
                "of memory" to
                    {
                        hubbard {
                            lattice(100, 100)
                            U = 4
                            beta = 10
                        }
                    },
                "the limit is 16384 sites" to
                    {
                        hubbard {
                            lattice(1000, 1000)
                            U = 4
                            beta = 10
                        }
                    },
                "1 to 1000000 time slices" to { small { dtau = 1e-9 } },
                "the limit of 3000000 values" to
                    {
                        hubbard {
                            lattice(30, 30)
                            beta = 1000
                            measure(green)
                        }
                    },
                "too long; the limit is 32" to
                    {
                        observable("long") { (1..20).fold(n(0, up)) { product, _ -> product * n(0, up) } }
                    },
                "acts on site 9" to { small { observable("far") { n(9) } } },
                "an observable of electrons, not of ising" to
                    {
                        ising {
                            lattice(4)
                            beta = 1
                            measure(green)
                        }
                    },
                "up to 8 interacting sites" to
                    {
                        exact {
                            lattice(4, 4)
                            U = 4
                            beta = 1
                        }
                    },
                "two observables are named bond" to { small { repeat(2) { i -> observable("bond") { n(i) } } } },
                "two observables are named energy" to { small { observable("energy") { n(0) } } },
                "defined on square axes" to
                    {
                        hubbard {
                            lattice(honeycomb, 3, 3)
                            beta = 1
                            measure(pairing(dWave))
                        }
                    },
                "this correlation is bosonic" to
                    {
                        exact {
                                lattice(4)
                                beta = 1
                            }[spinStructure.inTau]
                            .at(PI)
                            .matsubara()
                    },
                "must be even or odd" to { formFactor("mixed") { 1 + kotlin.math.sin(it.x) } },
            )
            .forEach { (message, mistake) ->
                test("refuses with: $message") { shouldThrow<DqmcException>(mistake).message shouldContain message }
            }

        test("beta is kept, and the step shortened to fit") {
            small {
                beta = 3.321
                dtau = 0.1
            }
                .slices shouldBe 34
            small {
                beta = 2.2
                dtau = 0.1
            }
                .slices shouldBe 22
            small {
                beta = 2.2
                dtau = 0.11
            }
                .slices shouldBe 20
            small { U = 16 }.dtau shouldBeLessThanOrEqual kotlin.math.sqrt(0.125 / 16)
        }

        mapOf<String, HubbardBuilder.() -> Unit>(
                "500 slices" to
                    {
                        lattice(3)
                        U = 4
                        beta = 2
                        dtau = 2.0 / 500
                        mu = 1
                    },
                "a single slice" to
                    {
                        lattice(4)
                        U = 4
                        beta = 0.1
                    },
                "a periodic 2x3" to
                    {
                        lattice(2, 3)
                        U = 4
                        beta = 2
                    },
                "one site" to
                    {
                        lattice(1)
                        U = 4
                        beta = 3
                        mu = 1
                    },
                "U = 16" to
                    {
                        lattice(4)
                        U = 16
                        beta = 4
                    },
                "no hopping" to
                    {
                        lattice(2, 2)
                        t = 0
                        U = -4
                        mu = -2.1
                        beta = 6
                    },
                "an empty band" to
                    {
                        lattice(4)
                        U = 4
                        mu = -30
                        beta = 60
                    },
                "a full band" to
                    {
                        lattice(4)
                        U = 4
                        mu = 40
                        beta = 60
                    },
            )
            .forEach { (name, settings) ->
                test("$name just works") {
                    val run = hubbard {
                        settings()
                        sweeps = if (name.endsWith("band")) 200 else 4000
                    }
                    val solution = exact(run)
                    listOf(density, doubleOccupancy, kineticEnergy).forEach {
                        run[it].shouldAgreeWith(solution[it].mean, 0.02, slack = 1e-7)
                    }
                }
            }

        test("the numbers do not depend on the number of threads") {
            val results =
                listOf(1, 3).map { threads ->
                    TestSession(threads = threads).use {
                        hubbard {
                                lattice(7)
                                U = 4
                                beta = 2
                                filling = 0.8
                                sweeps = 402
                                tuningSweeps = 50
                            }[energy]
                            .let { it.mean to it.error }
                    }
                }
            results[0] shouldBe results[1]
        }

        test("every goal is pursued, and one may read another run on a single thread") {
            TestSession(threads = 1).use {
                val both = small {
                    runUntil(energy, 0.01)
                    runUntil(density, 1)
                }
                val other = small { U = 2 }
                both.runUntil(error = 1) { it[energy] - other[energy] }[energy].error shouldBeLessThanOrEqual 0.01
            }
        }

        test("doubtful runs say so, also when only a value is read") {
            TestSession().use {
                hubbard {
                    lattice(4, 4)
                    U = 8
                    mu = 1.5
                    beta = 10
                    sweeps = 128
                    warmup = 20
                }[density]
                it.printed shouldContain "is compatible with zero"
            }
            "${hubbard { lattice(2, 3)
 beta = 1
 mu = 0 }}" shouldContain
                "a periodic length of 2 doubles the bond along x"
            "${ising { lattice(64, 64)
 temperature = 2.27
 warmup = 0
 sweeps = 1000 }}" shouldContain
                "the bins are still correlated"
        }
    })
