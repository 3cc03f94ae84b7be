package dqmc.dsl

import dqmc.engine.model.Operator
import dqmc.engine.observable.BondCorrelation
import dqmc.engine.observable.Grouping
import dqmc.spec.OperatorSpec
import dqmc.spec.QuantitySpec

/** Between nearest-neighbor bonds, each of which holds this operator of the sites 0 and 1. */
private fun onBonds(name: String, operator: OperatorScope.() -> Operator) = Correlator { grouping ->
    ensure(grouping == Grouping.DISPLACEMENT) {
        "$observable does not exist, since a bond is no site; correlate your own operators"
    }
    ensure(!spec.isClassical && BondCorrelation.links(model).isNotEmpty()) {
        "$observable needs electrons on a lattice with bonds"
    }
    listOf(
        QuantitySpec.BondPairs(OperatorSpec.of(name, OperatorRule(operator, lattice, spec.flavors).on(spec.system))) to
            1.0
    )
}

private val dimers = onBonds("dimer") { spinDot(0, 1) }
private val hops = onBonds("bond") { hop(0, 1) }

public val dimerCorrelation: Correlation =
    Correlation("dimerCorrelation", "<D_b D_(b+r)> with D = S_i . S_j on a bond, not connected", dimers)

public val dimerStructure: Structure =
    Structure("dimerStructure", "<D(q)+ D(q)> with D = S_i . S_j on a bond, not connected", dimers)

public val bondCorrelation: Correlation =
    Correlation("bondCorrelation", "<B_b B_(b+r)> with B the hop on a bond, not connected", hops)

public val bondStructure: Structure =
    Structure("bondStructure", "<B(q)+ B(q)> with B the hop on a bond, not connected", hops)
