package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.observable.Grouping
import dqmc.engine.observable.SiteCorrelation.Kind
import dqmc.engine.observable.Timing
import dqmc.spec.Measurement
import dqmc.spec.ModelKind
import dqmc.spec.QuantitySpec
import dqmc.spec.frozenSites

/** An equal-time correlation in real space. */
public class Correlation internal constructor(name: String, definition: String, source: Correlator) :
    Observable<DisplacementTable<Estimate>>(Recipe(name, definition) { source.byDisplacement(this, scalars) }) {
    /** With the first operator at τ. */
    public val inTau: Observable<DisplacementTable<TauSeries>> =
        Observable(
            Recipe("$name.inTau", "$definition, with the first operator at tau") {
                source.byDisplacement(this, tauSeries)
            }
        )

    /** For each pair of sites, without averaging over translations. */
    public val bySite: Observable<PairTable> =
        Observable(
            Recipe("$name.bySite", "$definition, for each pair of sites") {
                PairTable(this, source.channel(this, Grouping.PAIR, Timing.EQUAL))
            }
        )
}

/** An equal-time correlation in momentum space. */
public class Structure internal constructor(name: String, definition: String, source: Correlator) :
    Observable<MomentumTable<Estimate>>(Recipe(name, definition) { source.byMomentum(this, scalars) }) {
    /** With the first operator at τ. */
    public val inTau: Observable<MomentumTable<TauSeries>> =
        Observable(
            Recipe("$name.inTau", "$definition, with the first operator at tau") { source.byMomentum(this, tauSeries) }
        )
}

/** A static susceptibility in momentum space. */
public class Susceptibility internal constructor(name: String, definition: String, source: Correlator) :
    Observable<MomentumTable<Estimate>>(Recipe(name, definition) { source.susceptibility(this) }) {
    /** The local susceptibility of each site. */
    public val bySite: Observable<SiteTable<Estimate>> =
        Observable(Recipe("$name.bySite", "the local $name of each site") { source.bySite(this, integrals) })
}

/** The single-particle Green's function. */
public class Green internal constructor(source: Correlator) :
    Observable<MomentumTable<TauSeries>>(
        Recipe("green", "<c_k(tau) c+_k(0)>, averaged over spin") { source.byMomentum(this, greenSeries) }
    ) {
    public val byDisplacement: Observable<DisplacementTable<TauSeries>> =
        Observable(
            Recipe("green.byDisplacement", "<c_i(tau) c+_(i+r)(0)>, averaged over spin") {
                source.byDisplacement(this, greenSeries)
            }
        )

    public val bySite: Observable<SiteTable<TauSeries>> =
        Observable(
            Recipe("green.bySite", "<c_i(tau) c+_i(0)> on each site, averaged over spin") {
                source.bySite(this, greenSeries)
            }
        )
}

/** A two-point function as a combination of the engine's quantities, and the tables that show it. */
internal class Correlator(
    private val fermionic: Boolean = false,
    private val layer: Layer = Layer.ELECTRONS,
    private val terms: Reader.(Grouping) -> List<Pair<QuantitySpec, Double>>,
) {
    constructor(
        vararg kinds: Pair<Kind, Double>
    ) : this(
        kinds.first().first in setOf(Kind.GREEN_UP, Kind.GREEN_DOWN),
        Layer.ELECTRONS,
        { grouping -> kinds.map { (kind, factor) -> QuantitySpec.Sites(kind, grouping) to factor } },
    )

    fun channel(reader: Reader, grouping: Grouping, timing: Timing): Channel {
        val all = reader.terms(grouping)
        // The field couples to m_z, so over a long τ the transverse estimator rests on exponentially rare paths, and
        // with
        // frozen moments at any τ. Where spin rotations are a symmetry, the dot product is three times its z component.
        val isotropic =
            (timing != Timing.EQUAL || reader.spec.run { revision > 1 && frozenSites(1).isNotEmpty() }) &&
                reader.spec.zeeman == 0.0 &&
                all.map { it.kind } == listOf(Kind.SPIN_Z, Kind.SPIN_X)
        if (isotropic && timing == Timing.EQUAL) reader.spare += Measurement(all.last().first)
        val used = if (isotropic) listOf(all.first().first to 3.0) else all
        return reader.channel(used.map { (quantity, factor) -> Measurement(quantity, timing) to factor }, layer)
    }

    private val Pair<QuantitySpec, Double>.kind: Kind?
        get() = (first as? QuantitySpec.Sites)?.kind

    fun <T> byMomentum(reader: Reader, values: ValueKind<T>): MomentumTable<T> =
        MomentumTable(
            reader,
            values,
            channel(reader, Grouping.DISPLACEMENT, values.timing),
            Geometry.ofSites(reader.lattice, fermionic),
        )

    /**
     * The total charge and spin commute with every slice, so at q = 0 the integral over τ is β times the equal-time
     * value, which is far less noisy. A Zeeman field makes the transverse spin precess, which ends that; so does the
     * exchange with local spins.
     */
    fun susceptibility(reader: Reader): MomentumTable<Estimate> {
        val integral = channel(reader, Grouping.DISPLACEMENT, Timing.INTEGRAL)
        val precesses = reader.spec.zeeman != 0.0 && reader.terms(Grouping.DISPLACEMENT).any { it.kind == Kind.SPIN_X }
        val equal =
            if (precesses || reader.spec.model == ModelKind.KONDO) null
            else channel(reader, Grouping.DISPLACEMENT, Timing.EQUAL)
        val best =
            Channel(integral.size) { point, first, weights ->
                if (equal != null && weights.all { it > 1 - 1e-12 }) equal.sum(weights) * reader.spec.beta
                else integral.sum(weights, point, first)
            }
        return MomentumTable(reader, integrals, best, Geometry.ofSites(reader.lattice, fermionic))
    }

    fun <T> byDisplacement(reader: Reader, values: ValueKind<T>): DisplacementTable<T> =
        DisplacementTable(
            reader,
            values,
            channel(reader, Grouping.DISPLACEMENT, values.timing),
            Geometry.ofSites(reader.lattice, fermionic),
        )

    fun <T> bySite(reader: Reader, values: ValueKind<T>): SiteTable<T> =
        SiteTable(reader, values, channel(reader, Grouping.SITE, values.timing)::entry)
}

private val fullSpin = Correlator(Kind.SPIN_Z to 1.0, Kind.SPIN_X to 2.0)
private val charges = Correlator(Kind.CHARGE to 1.0)
private val particles = Correlator(Kind.GREEN_UP to 0.5, Kind.GREEN_DOWN to 0.5)

private fun spinAlong(axis: Axis) = Correlator((if (axis == Axis.Z) Kind.SPIN_Z else Kind.SPIN_X) to 1.0)

public val spinCorrelation: Correlation = Correlation("spinCorrelation", "<S_i . S_(i+r)>", fullSpin)

public fun spinCorrelation(axis: Axis): Correlation =
    Correlation("spinCorrelation($axis)", "one component of <S_i . S_(i+r)>", spinAlong(axis))

public val spinStructure: Structure = Structure("spinStructure", "<S(q)+ . S(q)>", fullSpin)

public fun spinStructure(axis: Axis): Structure =
    Structure("spinStructure($axis)", "one component of <S(q)+ . S(q)>", spinAlong(axis))

public val spinSusceptibility: Susceptibility =
    Susceptibility("spinSusceptibility", "the integral over tau of <S(q,tau)+ . S(q,0)>", fullSpin)

public fun spinSusceptibility(axis: Axis): Susceptibility =
    Susceptibility(
        "spinSusceptibility($axis)",
        "one component of the integral over tau of <S(q,tau)+ . S(q,0)>",
        spinAlong(axis),
    )

public val chargeCorrelation: Correlation = Correlation("chargeCorrelation", "<n_i n_(i+r)>, not connected", charges)

public val chargeStructure: Structure = Structure("chargeStructure", "<n(q)+ n(q)>, not connected", charges)

public val chargeSusceptibility: Susceptibility =
    Susceptibility("chargeSusceptibility", "the integral over tau of <n(q,tau)+ n(q,0)>, not connected", charges)

public val green: Green = Green(particles)

public val momentumDistribution: Observable<MomentumTable<Estimate>> =
    Observable(
        Recipe("momentumDistribution", "<c+_k c_k>, averaged over spin") {
            // n = δ − G, where δ is 1/orbitals in each class that pairs a site with itself.
            val geometry = Geometry.ofSites(lattice, fermionic = true)
            val g = particles.channel(this, Grouping.DISPLACEMENT, Timing.EQUAL)
            val occupied =
                Channel(g.size) { point, first, weights ->
                    geometry.selfPairs.sumOf { weights.getOrElse(it - first) { 0.0 } } / lattice.orbitals() -
                        g.sum(weights, point, first)
                }
            MomentumTable(this, scalars, occupied, geometry)
        }
    )
