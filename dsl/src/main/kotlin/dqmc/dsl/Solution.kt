package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.spec.ModelKind
import dqmc.spec.RunSpec

/** A model with values for its observables: a [Run] or an [Exact] solution. */
public abstract class Solution internal constructor(internal val spec: RunSpec) {
    /** Waits for the value if need be. A table waits only when one of its values is read. */
    public abstract operator fun <T> get(observable: Observable<T>): T

    /** The value of a scalar observable, such as the user's own, by its name. */
    public operator fun get(name: String): Estimate {
        val observable = Catalog.known(spec)[name] ?: fail("this run has no observable named \"$name\"")
        return this[observable] as? Estimate ?: fail("$name is a table; read it without quotes")
    }

    /** The chemical potential, with half filling at U/2. With a `filling` it waits for the tuning. */
    public abstract val mu: Double

    /** The time step that was used. */
    public abstract val dtau: Double

    public val muFromHalfFilling: Double
        get() = mu - spec.halfFillingShift

    public val sites: Int
        get() = spec.lattice.built.sites()

    public val lengths: List<Int>
        get() = spec.lattice.lengths

    /** The length along x. */
    public val L: Int
        get() = lengths.first()

    public val beta: Double
        get() = spec.beta

    public val temperature: Double
        get() = 1 / beta

    public val slices: Int
        get() = spec.slices

    public val t: Double
        get() = spec.t

    public val tPrime: Double
        get() = spec.tPrime

    /** With `siteU`, the mean; with `anderson`, the impurity's. */
    public val U: Double
        get() = spec.impurity?.let { spec.siteU?.get(it) } ?: (2 * spec.halfFillingShift)

    public val V: Double
        get() = spec.v

    public val g: Double
        get() = spec.g

    public val omega: Double
        get() = spec.omega

    public val J: Double
        get() = spec.j

    public val zeeman: Double
        get() = spec.zeeman

    /** The density that was asked for, or that symmetry fixes; null where it follows from μ. */
    public val filling: Double? by lazy {
        val isSymmetric = spec.model != ModelKind.ISING && spec.fermions.symmetricMu().orElse(Double.NaN) == spec.mu
        spec.electrons?.let { it.toDouble() / sites } ?: spec.filling ?: 1.0.takeIf { isSymmetric }
    }

    /** The numeric settings by name, without those that the model lacks or leaves at zero. */
    public open val parameters: Map<String, Double>
        get() = buildMap {
            put("L", L.toDouble())
            put("sites", sites.toDouble())
            put(if (spec.electrons == null) "beta" else "projection", if (spec.electrons == null) beta else beta / 2)
            putAll(couplings)
            spec.polarization?.let { put("Sz", it / 2.0) }
            if (spec.model != ModelKind.ISING) put("dtau", dtau)
            filling?.let { put("filling", it) }
            if (spec.model != ModelKind.ISING && spec.filling == null && spec.electrons == null) put("mu", spec.mu)
        }

    internal val allCouplings: Map<String, Double>
        get() {
            val electrons = mapOf("t" to t, "tPrime" to tPrime)
            val disorder =
                mapOf(
                    "siteDisorder" to spec.disorder?.site,
                    "bondDisorder" to spec.disorder?.bond,
                    "realization" to spec.disorder?.realization,
                )
            val fields = mapOf("zeeman" to zeeman) + disorder.mapValues { it.value?.toDouble() ?: 0.0 }
            return when (spec.model) {
                ModelKind.ISING -> mapOf("J" to J)
                ModelKind.HUBBARD -> electrons + mapOf("U" to U, "V" to V) + impurityCouplings() + fields
                ModelKind.HOLSTEIN -> electrons + mapOf("g" to g, "omega" to omega) + fields
                ModelKind.KONDO -> electrons + ("J" to J) + fields
            }
        }

    private fun impurityCouplings(): Map<String, Double> {
        val site = spec.impurity ?: return emptyMap()
        val model = spec.fermions
        val bond = model.bonds().indexOfFirst { site == it.from() || site == it.to() }
        return mapOf(
            "impurityEnergy" to model.siteEnergy(site),
            "hybridization" to if (bond < 0) 0.0 else model.hopping(bond),
        )
    }

    /** Those that are worth showing. */
    internal val couplings: Map<String, Double>
        get() = allCouplings.filter { (name, value) ->
            value != 0.0 || name in setOf("t", "g", "J") || (name == "U" && spec.siteU == null)
        }
}
