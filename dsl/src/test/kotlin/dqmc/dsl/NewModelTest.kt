package dqmc.dsl

import dqmc.Program
import dqmc.Slow
import dqmc.TestSession
import dqmc.engine.internal.term.Term
import dqmc.engine.model.Interaction
import dqmc.run.StoredRun
import dqmc.shouldAgreeWith
import dqmc.shouldBeExactly
import dqmc.spec.SystemSpec
import dqmc.store.RunFolder
import dqmc.store.folderName
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.collections.shouldContainExactlyInAnyOrder
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.File
import java.nio.file.Path
import kotlin.math.PI
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.hypot
import kotlin.math.tanh

/** V between the first two sites alone, so that no class of displacements has one strength. */
internal object OneBondType : ModelType {
    override val name: String = "oneBond"
    override val couplings: List<String> = emptyList()

    override fun interaction(system: SystemSpec): Interaction = Interaction { listOf(Term.Densities(0, 1, -1.5)) }
}

private class OneBondBuilder : FermionBuilder(OneBondType) {
    override fun withInteraction(system: SystemSpec) = system
}

private fun TestSession.loadIonic(out: Path) =
    OutputFolder(StoredRun.within(out, listOf(IonicType), session.console::warn), session).runs.mapNotNull { it.open() }

class NewModelTest :
    FunSpec({
        fun ring(u: Double, length: Int = 4) = ionic {
            lattice(length)
            U = u
            delta = 0.7
            mu = u / 2
            beta = 2
            sweeps = 20_000
            measure(density.bySite, spinStructure)
        }

        test("the manual shows the whole file of its model") {
            Program.ROOT.resolve("docs/architecture.md").readText() shouldContain
                File("src/test/kotlin/dqmc/dsl/Ionic.kt").readText()
        }

        test("the model agrees with exact, and is stored, loaded and summed up").config(tags = setOf(Slow)) {
            val out = tempdir()
            val run = TestSession(out.toPath()).use { ring(4.0).apply { failure shouldBe null } }
            val solution = exact(run)
            listOf(energy, potentialEnergy, doubleOccupancy).forEach {
                run[it].shouldAgreeWith(solution[it].mean, 0.01)
            }
            run[density.bySite].at(1).shouldAgreeWith(solution[density.bySite].at(1).mean, 0.005)
            TestSession().use { it.loadIonic(out.toPath()).single()[energy].mean } shouldBe run[energy].mean
            "$run" shouldContain "U = 4, delta = 0.7, siteEnergy from -0.7 to 0.7"
        }

        test("without U it has the bands of the closed form") {
            val bands = List(12) { hypot(2 * cos(PI * it / 6), 0.7) }
            exact(ring(0.0, 12).apply { parameter("U") shouldBe 0.0 }, trotter = false)[energy] shouldBeExactly
                -bands.map { it * tanh(it) }.average()
        }

        test("a stored run with a model or a coupling that this version lacks is left out") {
            val out = tempdir().toPath()
            val record = TestSession(out).use { ring(0.0).apply { failure shouldBe null }.record }
            val spec = record.description
            spec.system
                .run { listOf(copy(model = OneBondType), copy(couplings = couplings.with("W" to 0.5))) }
                .map { spec.copy(system = it) }
                .forEach {
                    RunFolder(out.resolve(it.folderName)).declare(record.copy(description = it), ::error)
                }
            TestSession().use {
                it.loadIonic(out).size shouldBe 1
                it.printed shouldContain "no model \"oneBond\""
                it.printed shouldContain "no setting W of ionic"
            }
        }

        test("the energy of a term that breaks translations is that of its own pair") {
            val run =
                OneBondBuilder()
                    .apply {
                        lattice(4)
                        t = 0
                        mu = 0
                        beta = 1
                        sweeps = 20_000
                    }
                    .start()
            // Of the 16 states of the pair, two have (n − 1)(n − 1) = 1, and two have −1.
            val product = 2 * (exp(1.5) - exp(-1.5)) / (12 + 2 * (exp(1.5) + exp(-1.5)))
            exact(run)[energy] shouldBeExactly -1.5 * product / 4
            run[energy].shouldAgreeWith(-1.5 * product / 4, 0.005)
        }

        test("the lists of models and observables lack nothing that the language declares") {
            val declared =
                languageClasses
                    .filter { it.name.endsWith("Kt") && it.protectionDomain == Run::class.java.protectionDomain }
                    .flatMap { it.methods.asList() }
                    .filter { Observable::class.java.isAssignableFrom(it.returnType) && !it.isSynthetic }
            val observables =
                (listOf(emptyList<Any>()) + (Axis.entries + standardFormFactors).map(::listOf)).flatMap { arguments ->
                    declared
                        .filter { it.parameterTypes.asList() == arguments.map(Any::javaClass) }
                        .map { it.invoke(null, *arguments.toTypedArray()) as Observable<*> }
                }
            builtInObservables.map { it.name } shouldContainAll (observables - snapshots).map { it.name }
            models shouldContainExactlyInAnyOrder
                languageClasses.mapNotNull {
                    it.takeIf(ModelType::class.java::isAssignableFrom)?.kotlin?.objectInstance
                }
        }
    })
