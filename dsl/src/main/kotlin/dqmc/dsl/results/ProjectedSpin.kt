package dqmc.dsl

import dqmc.engine.internal.term.Mode
import dqmc.spec.RunSpec
import dqmc.text.plain

/** What a ground state is to be doubted for: the projection keeps the spin of its trial state. */
internal object ProjectedSpin {
    /** [isNamed] tells whether the script chose the electrons of each spin. */
    fun warning(spec: RunSpec, isNamed: Boolean): String? {
        val shells = spec.shells ?: return null
        return when {
            shells.invitesHigherSpin ->
                "the ground state may have a higher spin (Hund's rule in an open shell), and ${lowestOnly(spec)}"
            hasTransverseField(spec) && !spec.fermions.potential().isFree ->
                "a field that turns spins over may leave the spin along some axis as it is in the free state, which need not be the lowest; " +
                    "put the field along z and use groundState(up, down, projection), or compare with a low temperature"
            else -> otherComponent(spec, isNamed)
        }
    }

    private fun hasTransverseField(spec: RunSpec): Boolean =
        spec.system.mixesSpins &&
            (!spec.fermions.hasSpinMirror() ||
                spec.fermions.hamiltonian().hops().any {
                    Mode.site(it.from()) == Mode.site(it.to()) && it.from() != it.to()
                })

    fun otherComponent(spec: RunSpec, isNamed: Boolean): String? {
        val flip = spec.shells?.preferredFlip?.takeIf { it != 0 && !isNamed } ?: return null
        val electrons = spec.fermions.electrons().get()
        return "this is the lowest state with ${electrons.up()} up and ${electrons.down()} down electrons, but the added terms favor others; " +
            "compare with groundState(up = ${electrons.up() + flip}, down = ${electrons.down() - flip}, projection = ${plain(spec.beta / 2)})"
    }

    fun lowestOnly(spec: RunSpec): String {
        val electrons = spec.fermions.electrons().get()
        val (many, few) = listOf(electrons.up(), electrons.down()).sortedDescending()
        val name = listOf("singlet", "doublet", "triplet").getOrElse(many - few) { "state of spin ${plain(it / 2.0)}" }
        return "the projector finds only the lowest $name; to try a higher spin, use " +
            "groundState(up = ${many + 1}, down = ${few - 1}, projection = ${plain(spec.beta / 2)})"
    }
}
