package dqmc.engine.observable;

import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * ⟨j_b(τ) j_b′(0)⟩ between bonds, with j_b = i t_b Δx Σ_σ (c†_to c_from − c†_from c_to). The values
 * are grouped by displacement, and the kinds of point are the {@link #links} that carry current.
 */
public record CurrentCorrelation() implements Quantity {
  /**
   * Internal: j = i · amplitude · Σ_σ (c†_to c_from − c†_from c_to); 0 where an open edge cuts the
   * bond.
   */
  public record Carrier(int from, int to, double amplitude) {}

  /** The indices of the links that have hopping and extend along x. */
  public static List<Integer> links(FermionModel model) {
    Lattice lattice = model.lattice();
    return IntStream.range(0, model.bonds().size())
        .filter(b -> model.hopping(b) != 0)
        .mapToObj(model.bonds()::get)
        .filter(bond -> Math.abs(lattice.unitCell().span(lattice.link(bond)).x()) > 1e-12)
        .map(Bond::link)
        .distinct()
        .toList();
  }

  /** Internal: one for each point. */
  public static Carrier[] carriers(FermionModel model) {
    Lattice lattice = model.lattice();
    List<Integer> links = links(model);
    Carrier[] carriers = new Carrier[links.size() * lattice.cells()];
    Arrays.fill(carriers, new Carrier(0, 0, 0));
    for (int b = 0; b < model.bonds().size(); b++) {
      Bond bond = model.bonds().get(b);
      int kind = links.indexOf(bond.link());
      if (kind >= 0) {
        double amplitude =
            -model.matrixElement(b) * lattice.unitCell().span(lattice.link(bond)).x();
        carriers[kind * lattice.cells() + bond.from() % lattice.cells()] =
            new Carrier(bond.from(), bond.to(), amplitude);
      }
    }
    return carriers;
  }

  @Override
  public int size(FermionModel model) {
    return Grouping.DISPLACEMENT.size(model.lattice(), links(model).size());
  }

  /** With j = iA and A† = −A, ⟨j j′⟩ = ⟨A A′†⟩. */
  @Override
  public List<Part> definition(FermionModel model) {
    Carrier[] carriers = carriers(model);
    return Grouping.DISPLACEMENT.parts(
        model.lattice(),
        links(model).size(),
        1,
        b -> {
          Operator hop = Operator.hop(carriers[b].from, carriers[b].to);
          return hop.minus(hop.adjoint()).times(carriers[b].amplitude);
        });
  }
}
