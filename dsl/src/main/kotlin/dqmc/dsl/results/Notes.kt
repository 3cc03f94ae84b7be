package dqmc.dsl

import dqmc.engine.lattice.Boundary
import dqmc.engine.lattice.Lattice
import dqmc.engine.model.Algorithm
import dqmc.spec.ImportSpec
import dqmc.spec.LatticeSpec
import dqmc.spec.QuantitySpec
import dqmc.spec.RunSpec
import dqmc.spec.addsBesidePhases
import dqmc.spec.dependsOnGauge
import dqmc.spec.hasSlowField
import dqmc.spec.imaginaryChannel
import dqmc.text.oneLine
import dqmc.text.plain
import kotlin.math.abs

/** Facts about a run that are easy to overlook. */
internal object Notes {
    /** The relative error from which on another channel is worth a run. */
    private const val NOISY = 0.05

    fun of(run: Run): List<String> =
        listOfNotNull(approximation(run), Constraint.unsettled(run), filling(run), gauge(run), estimates(run)) +
            listOfNotNull(bareTerms(run.spec).takeUnless { run.record.mindsPhases }, droppedBonds(run.spec)) +
            listOfNotNull(noisyChannel(run), indefinite(run.spec)) +
            pairedOrbitals(run.spec) +
            listOfNotNull(earlierSweeps(run)) +
            doubledBonds(run.spec.lattice) +
            groundState(run.spec) +
            imported(run.spec.lattice.cell?.imported)

    private fun earlierSweeps(run: Run): String? =
        run.work.earlier.keys
            .takeIf { it.isNotEmpty() }
            ?.let { earlier ->
                "it goes on from the fields of ${earlier.sumOf { it.sweeps }} earlier sweeps, which count for all that they measured"
            }

    private fun pairedOrbitals(spec: RunSpec): List<String> =
        spec.measurements
            .mapNotNull { it.quantity as? QuantitySpec.Pairs }
            .filter { pairs -> spec.lattice.built.orbitals() > 1 && pairs.partners.any { it.from < 0 } }
            .map { pairs ->
                val all = List(spec.lattice.built.orbitals(), spec.lattice::nameOf).joinToString()
                val others =
                    pairs.partners
                        .filter { it.from >= 0 }
                        .map { listOf(it.from, it.to).sorted() }
                        .distinct()
                        .joinToString("") { (a, b) -> ", and ${spec.lattice.nameOf(a)} with ${spec.lattice.nameOf(b)}" }
                oneLine(
                    "${pairs.name} pairs each of the orbitals $all with itself$others; ${pairs.name}.within(0) picks one"
                )
            }
            .distinct()

    /** What became of a Wannier90 file. */
    fun imported(cell: ImportSpec?): List<String> =
        listOfNotNull(
            ("this is one ${if (cell?.summed == 1) "layer" else "chain"} of the Wannier90 cell: the hoppings along its other lattice vectors are summed, " +
                    "which is ${if (cell?.summed == 1) "k_z" else "k_y = k_z"} = 0")
                .takeIf { cell != null && cell.summed > 0 },
            cell
                ?.takeIf { it.cutoff > 0 }
                ?.run { "cutting the hoppings below ${plain(cutoff)} moves the bands by up to ${plain(shift)}" },
        ) + cell?.lacks.orEmpty().map(Wannier90::consequenceOfLacking)

    private fun indefinite(spec: RunSpec): String? =
        spec
            .takeIf { it.system.coulomb.isNotEmpty() }
            ?.decoupling
            ?.longRange
            ?.orElse(null)
            ?.takeIf { it.isIndefinite }
            ?.run {
                "the matrix of U and coulomb is not ${if (isImaginary) "positive" else "negative"} definite, so there is a sign problem at any filling; " +
                    "that needs U ${if (isImaginary) "above" else "below"} ${plain(leastU, 3)} here"
            }

    private fun approximation(run: Run): String? {
        if (run.spec.constrained == null) return null
        if (run.spec.isWalk) return Constraint.noteOfWalk(run)
        val biases =
            listOf(if (run.outcome.filling == null) density else chemicalPotential, energy).mapNotNull {
                Warnings.populationBias(run.steps.last(), it)?.let { bias -> "$it by $bias" }
            }
        return "APPROXIMATE: the constrained path has a bias that the error bars do not include" +
            if (biases.isEmpty()) "" else "; beside that, the finite population shifts ${biases.joinToString(" and ")}"
    }

    private fun filling(run: Run): String? =
        when {
            run.spec.filling == null -> null
            run.spec.system.hasPairs ->
                "with pair terms, the values are those at the tuned mu, not corrected to the filling; see density"
            run.spec.conventions.measuresResponses -> null
            else ->
                "this stored run gives its values at the tuned mu, not corrected to the filling; --fresh makes one that does"
        }

    private fun estimates(run: Run): String? =
        run.observables
            .filter { it == densityOfStatesEstimate || it == dcConductivityEstimate }
            .takeIf { it.isNotEmpty() }
            ?.joinToString(
                postfix =
                    ": an ESTIMATE from tau = beta/2, which holds only if the spectrum is smooth on the scale of T"
            )

    private fun gauge(run: Run): String? {
        if (run.spec.system.fluxQuanta == 0) return null
        val names =
            run.observables
                .filter { it.dryRun(run.spec).used.any { (quantity) -> run.spec.dependsOnGauge(quantity) } }
                .map { oneLine(it.name) }
        return "${names.joinToString()}: with fluxQuanta this depends on the gauge, which is Landau's along x"
            .takeIf { names.isNotEmpty() }
    }

    fun bareTerms(spec: RunSpec): String? =
        "added terms count as written, without the phases of the edges, the twist and the flux; a bond has those as its phase"
            .takeIf { spec.addsBesidePhases() }

    /** On a plain chain or rectangle, a length of 1 only says that the lattice has fewer directions. */
    fun droppedBonds(spec: RunSpec): String? {
        val lattice = spec.lattice.built
        val hasSecond = spec.system.tPrime != 0.0 || spec.system.spinOrbit != 0.0
        val axes =
            lattice
                .unitCell()
                .links()
                .filter { (hasSecond || !it.second()) && !spec.isClassical && lattice.bonds(it, 0).isEmpty() }
                .map { link -> (0..2).filter { link.offset().along(it) != 0 } }
                .filter { steps -> steps.none { lattice.boundary(it) == Boundary.OPEN } }
                .flatten()
                .filter { spec.lattice.cell != null || !lattice.repeats(it) }
                .toSortedSet()
        return ("a length of 1 along ${axes.joinToString(" and ") { "${"xyz"[it]}" }} drops the bonds from a site to its own image, so the " +
                "bands lack their terms; add those with siteEnergy or add { }, or use a longer lattice")
            .takeIf { axes.isNotEmpty() }
    }

    /**
     * An imaginary field adds noise in proportion to β to the susceptibility of what it couples to. A real one turns
     * stiff spins toward z or away from it only slowly.
     */
    private fun noisyChannel(run: Run): String? {
        val spec: RunSpec = run.spec.takeIf { it.flavors == 2 } ?: return null
        val (table, field, other) =
            when (spec.algorithm.channel) {
                Algorithm.Channel.CHARGE -> Triple(chargeSusceptibility, "imaginary", "spin")
                Algorithm.Channel.SPIN -> Triple(spinSusceptibility, "imaginary", "charge")
                else ->
                    Triple(spinStructure, "real", "charge").takeIf {
                        spec.hasSlowField && spec.imaginaryChannel() == Algorithm.Channel.CHARGE
                    } ?: return null
            }
        val value = table.takeIf { it in run.observables }?.let { Summary.highlight(run.peek(it)).estimate }
        return "$table is noisy with the $field field of U; for it, make another run with channel = $other"
            .takeIf { value != null && value.error > NOISY * abs(value.mean) && !value.isExact }
    }

    private fun doubledBonds(lattice: LatticeSpec): List<String> {
        if (lattice.cell?.imported != null) return emptyList()
        if (lattice.built.isTilted) {
            val pairs = lattice.built.nearestBonds().map { setOf(it.from(), it.to()) }
            return listOf("on so small a torus, several bonds join the same two sites, and add up").filter {
                pairs.distinct().size < pairs.size
            }
        }
        val doubled =
            lattice.lengths.indices
                .filter { lattice.lengths[it] == 2 && lattice.built.twist(it) == 0.0 && repeatsBond(lattice.built, it) }
                .groupBy({ lattice.boundaries[it] }, { "xyz"[it] })
        return listOfNotNull(
            doubled[Boundary.PERIODIC]?.let {
                "a periodic length of 2 doubles the bond along ${it.joinToString(" and ")}; boundary = open gives a single bond"
            },
            doubled[Boundary.ANTIPERIODIC]?.let {
                "an antiperiodic length of 2 cancels the bond along ${it.joinToString(" and ")}"
            },
        )
    }

    /** Whether an orbital hops to its own copy along a direction, so that a length of 2 has that bond twice. */
    private fun repeatsBond(lattice: Lattice, direction: Int) =
        lattice.unitCell().links().any {
            !it.second() && it.from() == it.to() && abs(it.offset().along(direction)) == 1
        }

    private fun groundState(spec: RunSpec): List<String> {
        val shells = spec.shells?.takeUnless { spec.isWalk } ?: return emptyList()
        return listOfNotNull(
            "the free electrons have an open shell, so the ground state may be degenerate or slow to project out; compare with a longer projection"
                .takeIf { shells.isOpen },
            "the projector finds the lowest state that overlaps your trial state; compare with a longer projection"
                .takeIf { spec.ground?.trial != null },
            ProjectedSpin.lowestOnly(spec).takeIf {
                shells.hasSpin && !shells.hasLowestSpin && !shells.invitesHigherSpin
            },
            "the projector keeps every quantum number of its trial state that H keeps, such as the electrons of each spin; compare with a low temperature"
                .takeIf { spec.system.added != null || spec.flavors > 2 },
        )
    }
}
