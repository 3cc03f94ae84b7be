package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.internal.term.Term
import dqmc.engine.lattice.Displacements
import dqmc.engine.observable.Grouping
import dqmc.engine.observable.SiteCorrelation.Kind
import dqmc.engine.observable.Timing
import dqmc.spec.Measurement
import dqmc.spec.QuantitySpec

/** The expectation value of a Hamiltonian's terms, whatever the model. */
internal class TermEnergy(private val reader: Reader) {
    private val potential = reader.model.potential()

    fun total(): Estimate =
        listOfNotNull(
                OnSite.PAIRS.sum(reader, potential::onSite),
                OnSite.CHARGE.sum(reader, potential::level),
                ifAny(Term.Densities::class.java, ::densities),
                ifAny(Term.Exchange::class.java) { terms ->
                    overPairs(terms, { it.coupling() }, Correlator.spins(null))
                },
                ifAny(Term.Oscillator::class.java, ::oscillators),
            )
            .sum()

    private fun <T : Term> ifAny(kind: Class<T>, energy: (List<T>) -> Estimate) =
        potential.of(kind).takeIf { it.isNotEmpty() }?.let(energy)

    /** (n_i − 1)(n_j − 1) = n_i n_j − n_i − n_j + 1. */
    private fun densities(terms: List<Term.Densities>): Estimate {
        val ends = DoubleArray(reader.sites)
        terms.forEach { term -> listOf(term.site(), term.partner()).forEach { ends[it] += term.v() } }
        val charges = Correlator(layer = null) { listOf(QuantitySpec.Sites(Kind.CHARGE, it) to 1.0) }
        return overPairs(terms, { it.v() }, charges) - OnSite.CHARGE.sum(reader, ends::get) + terms.sumOf { it.v() }
    }

    /** By the virial theorem, ω⟨a†a⟩ = ω (⟨X²⟩ − 1)/2 + g ⟨X (n − 1)⟩/2. */
    private fun oscillators(terms: List<Term.Oscillator>): Estimate {
        val weights = DoubleArray(2 * reader.sites)
        terms.forEach {
            weights[it.site()] += it.omega() / 2
            weights[reader.sites + it.site()] += 1.5 * it.g()
        }
        return reader.channel(Measurement(QuantitySpec.PhononSites)).sum(weights, first = reader.sites) -
            terms.sumOf { it.omega() } / 2
    }

    /** Σ strength ⟨A_i A_j⟩. The small table by displacement serves where each class of pairs has one strength. */
    private fun <T : Term> overPairs(terms: List<T>, strength: (T) -> Double, correlator: Correlator): Estimate {
        val lattice = reader.model.lattice()
        val sites = lattice.sites()
        val classes = Displacements(lattice, lattice.orbitals())
        val byPair = terms.groupBy { it.site() to it.partner() }.mapValues { it.value.sumOf(strength) }
        val byClass = byPair.entries.groupBy({ classes.index(it.key.first, it.key.second) }, { it.value })
        val fillsClasses = byClass.all { (index, all) -> all.size == classes.pairs(index) && all.distinct().size == 1 }
        val table = correlator.channel(reader, if (fillsClasses) Grouping.DISPLACEMENT else Grouping.PAIR, Timing.EQUAL)
        val weights = DoubleArray(table.size)
        if (fillsClasses) byClass.forEach { (index, all) -> weights[index] = all.first() * sites }
        else byPair.forEach { (pair, value) -> weights[pair.first * sites + pair.second] = value }
        return table.sum(weights)
    }
}
