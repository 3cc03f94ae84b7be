package dqmc.dsl

import dqmc.spec.QuantitySpec
import dqmc.spec.RunSpec
import dqmc.store.RunRecord

/** What a stored run computed for another definition than today's. */
internal object Outdated {
    /** [today] is the same run as a script now declares it, if one does. */
    fun defects(record: RunRecord, today: RunSpec? = null): List<String> {
        val spec = record.description
        if (spec.conventions.run { crossesLengthOne && mindsOpenShells }) return emptyList()
        return listOfNotNull(
            "the bonds that cross a length of 1 are missing from the Hamiltonian".takeIf { lacksBonds(spec, today) },
            "extendedSWave lacks the pairs on the rungs".takeIf { lacksRungs(spec) },
            "uncorrelatedPairing takes an open shell to be translation invariant"
                .takeIf {
                    record.observables.any { it.startsWith("uncorrelatedPairing") } &&
                        spec.system.isTranslationInvariant &&
                        spec.lattice.built.orbitals() == 1 &&
                        spec.shells?.isOpen == true
                },
        )
    }

    private fun lacksBonds(spec: RunSpec, today: RunSpec?): Boolean {
        val missing = spec.lattice.linksAcrossOne
        if (missing.isEmpty()) return false
        val whole =
            today?.system ?: spec.system.copy(lattice = spec.lattice.copy(crossesLengthOne = true), hopping = null)
        val lattice = whole.lattice.built
        return lattice.bonds().zip(whole.amplitudes()).any { (bond, t) ->
            bond.link() in missing && (t != 0.0 || ("V" in spec.couplings && !lattice.link(bond).second()))
        }
    }

    private fun lacksRungs(spec: RunSpec): Boolean =
        spec.measurements.any { (quantity) ->
            quantity is QuantitySpec.Pairs &&
                quantity.name == extendedSWave.name &&
                extendedSWave.placedOn(spec.lattice.built, true).flatten() !=
                    extendedSWave.placedOn(spec.lattice.built, false).flatten()
        }
}
