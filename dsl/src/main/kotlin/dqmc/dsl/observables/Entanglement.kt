package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.FermionSimulation
import dqmc.engine.ReplicaSimulation
import dqmc.engine.observable.Region
import dqmc.spec.RegionSpec
import dqmc.spec.sitesText

private const val MOST_STEPS = 1000

private fun region(sites: Iterable<Int>, steps: Int?): RegionSpec {
    ensure(steps == null || steps in ReplicaSimulation.FEWEST_STEPS..MOST_STEPS) {
        "steps must be from ${ReplicaSimulation.FEWEST_STEPS} to $MOST_STEPS, not $steps"
    }
    return RegionSpec(explaining { Region(sites.toList()).sites() }, steps)
}

private fun arguments(vararg regions: RegionSpec) =
    regions.joinToString("; ") { sitesText(it.sites) } + regions.first().steps?.let { ", steps = $it" }.orEmpty()

/**
 * −ln Tr ρ² of these sites. It comes from [steps] runs of two replicas, which share the `sweeps`; by default one for
 * every three sites.
 */
public fun renyiEntropy(sites: Iterable<Int>, steps: Int? = null): Observable<Estimate> {
    val region = region(sites, steps)
    return Observable(
        Recipe("renyiEntropy(${arguments(region)})", "-ln Tr rho^2 of these sites") { renyiEntropy(region) }
    )
}

public fun renyiEntropy(vararg sites: Int, steps: Int? = null): Observable<Estimate> =
    renyiEntropy(sites.asList(), steps)

/** S(A) + S(B) − S(A ∪ B), of [renyiEntropy]. */
public fun mutualInformation(a: Iterable<Int>, b: Iterable<Int>, steps: Int? = null): Observable<Estimate> {
    val (first, second) = listOf(a, b).map { region(it, steps) }
    ensure(first.sites.none(second.sites::contains)) { "the two regions of mutualInformation must share no site" }
    val both = region(first.sites + second.sites, steps)
    return Observable(
        Recipe("mutualInformation(${arguments(first, second)})", "S(A) + S(B) - S(A and B), with S the Renyi entropy") {
            renyiEntropy(first) + renyiEntropy(second) - renyiEntropy(both)
        }
    )
}

/** The observable of this name, which holds all its arguments; null for any other. */
internal fun entanglementNamed(name: String): Observable<Estimate>? {
    val match =
        Regex("""(renyiEntropy|mutualInformation)\(([\d.,; ]*\d)(?:, steps = (\d+))?\)""").matchEntire(name)
            ?: return null
    val (function, lists, steps) = match.destructured
    return runCatching {
        val regions =
            lists.split("; ").map { list ->
                list.split(", ").flatMap {
                    it.substringBefore("..").toInt()..minOf(
                            it.substringAfter("..").toInt(),
                            FermionSimulation.MAX_SITES,
                        )
                }
            }
        if (function == "renyiEntropy") renyiEntropy(regions.single(), steps.toIntOrNull())
        else mutualInformation(regions[0], regions[1], steps.toIntOrNull())
    }
        .getOrNull()
}
