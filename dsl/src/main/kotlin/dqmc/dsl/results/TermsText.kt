package dqmc.dsl

import dqmc.engine.internal.term.Mode
import dqmc.engine.internal.term.Monomial
import dqmc.engine.internal.term.Term
import dqmc.spec.RunSpec
import dqmc.spec.SystemSpec
import dqmc.text.plain

private fun counted(count: Int, noun: String) = "$count $noun${if (count == 1) "" else "s"}"

private fun span(values: List<Double>): String =
    listOf(values.min(), values.max()).map { plain(it, 3) }.distinct().joinToString(" to ")

/** A coupling as a script sets it. A switch counts as a coupling of 1. */
internal fun settingText(name: String, value: String): String =
    when (name) {
        "oppositePhases" -> "$name = true"
        "onSites" -> "phonons = $name"
        else -> "$name = $value"
    }

/** The terms that differ from site to site, each by its name, as in `siteEnergy from 0 to 0.5`. */
internal fun variedTerms(spec: SystemSpec): Map<String, String> {
    if (spec.model.isClassical) return emptyMap()
    val bare: SystemSpec = spec.copy(added = null)
    val levels: List<Double> = bare.levels.map { it - spec.bandCenter }
    val values: Map<String, List<Double>?> =
        mapOf(
            "siteU" to bare.onSite.takeIf { !spec.couplings.isUniform || it.distinct().size > 1 },
            "siteEnergy" to levels.takeIf { all -> spec.siteEnergy != null || all.any { it != 0.0 } },
            "hopping" to spec.hopping?.filter { it != 0.0 }?.ifEmpty { listOf(0.0) },
            "its imaginary part" to spec.imaginaryHopping,
            "coulomb" to spec.coulomb.ifEmpty { null },
        )
    val byOrbital: String? =
        spec.variedU?.let(spec::byOrbital)?.joinToString(", ", "siteU = (", ") by orbital") { plain(it) }
    return buildMap {
        values.forEach { (name, all) ->
            if (name == "siteU" && byOrbital != null) put(name, byOrbital)
            else if (all != null) put(name, "$name ${if (all.min() == all.max()) "=" else "from"} ${span(all)}")
        }
    }
}

/** What `add { }` has put into the Hamiltonian, by kind, if anything. */
internal fun addedText(spec: RunSpec): String? {
    if (spec.system.added == null) return null
    val added = spec.fermions.potential().added
    fun onSites(name: String, terms: List<Term>) =
        terms
            .takeIf { it.isNotEmpty() }
            ?.let { "$name of ${span(it.flatMap(Term::strengths))} on ${counted(it.size, "site")}" }
    val hops =
        added.hops
            .groupBy { Mode.flavor(it.from()) == Mode.flavor(it.to()) }
            .map { (keepsSpin, all) ->
                val bonds = all.distinctBy { Mode.site(it.from()) to Mode.site(it.to()) }.size
                "${if (keepsSpin) "" else "spin-flipping "}hopping of size ${span(all.map { it.element().abs() })} on ${counted(bonds, "bond")}"
            }
    val others = added.rest.terms().keys.filter { !it.isPair }.map { it.bodies() to it.sites() }.distinct()
    val fields = others.count { (bodies, sites) ->
        bodies == 1 &&
            added.mean.let { mean ->
                val (a, b) = List(2) { Mode.of(sites[0], minOf(it, spec.flavors - 1)) }
                mean.get(Monomial.of(a, a)) != mean.get(Monomial.of(b, b)) ||
                    (a != b && mean.get(Monomial.of(a, b)).abs() != 0.0)
            }
    }
    val interactions =
        others.filter { (bodies, sites) -> bodies == 2 && sites.size > 1 }.groupingBy { it.second.size }.eachCount()
    val kinds =
        hops +
            listOfNotNull(
                onSites("an energy", added.terms.filterIsInstance<Term.Level>()),
                onSites("a U", added.terms.filterIsInstance<Term.OnSite>()),
                added.pairs
                    .terms()
                    .filterKeys { it.bodies() == 2 }
                    .takeIf { it.isNotEmpty() }
                    ?.let { "${counted(it.size, "pair term")} of size ${span(it.values.map { z -> z.abs() })}" },
                spec.system.isingSpins?.run {
                    "${counted(present().size, "Ising spin")} in a transverse field of ${span(present().map(::field))}, " +
                        "with ${counted(products.size, "product")} of sigmaZ"
                },
                "a field on ${counted(fields, "spin")}".takeIf { fields > 0 },
            ) +
            interactions.map { (size, count) ->
                "two-body terms on ${counted(count, if (size == 2) "pair" else "group")} of ${if (size == 2) "" else "$size "}sites"
            }
    return kinds.ifEmpty { listOf("a constant") }.joinToString("; ")
}

/**
 * As in `channel = spin (a real field); provably sign-free by particle-hole symmetry`, after a line for the other
 * fields.
 */
internal fun fieldsText(spec: RunSpec): List<String> {
    if (spec.isClassical || spec.isWalk) return emptyList()
    val decoupling = spec.decoupling
    fun field(isImaginary: Boolean) = "${if (isImaginary) "an imaginary" else "a real"} field"
    val channels =
        decoupling.onSiteCouplings().map { "${if (it.isCharge) "charge" else "spin"} (${field(it.isImaginary)})" }
    val squares =
        decoupling
            .squares()
            .groupBy { it.kind() to (it.strength() > 0) }
            .map { (kind, all) ->
                "${counted(all.size, "square")} of ${kind.first} times ${span(all.map { it.strength() })} (${field(kind.second)})"
            }
    val phonons =
        decoupling
            .oscillators()
            .map { listOf("${counted(it.present(), "oscillator")} (hybrid Monte Carlo)") }
            .orElse(emptyList())
    val coulomb =
        decoupling.longRange
            .map { listOf("coulomb, with ${plain(it.diagonal, 3)} of U (${field(it.isImaginary)} on each site)") }
            .orElse(emptyList())
    val sign = decoupling.determinants.proof().map { "provably sign-free by $it" }.orElse("not provably sign-free")
    return listOfNotNull(
        (squares + phonons + coulomb).takeIf { it.isNotEmpty() }?.joinToString("; ", "fields: "),
        listOfNotNull("channel = ${channels.joinToString(" and ")}".takeIf { channels.isNotEmpty() }, sign)
            .joinToString("; "),
    )
}
