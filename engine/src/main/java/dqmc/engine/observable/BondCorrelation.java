package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * ⟨A_b(τ) A_b′(0)⟩ between nearest-neighbor bonds. The values are grouped by displacement, and the
 * kinds of point are the {@link #links}. A bond that an open edge cuts counts as 0.
 *
 * @param operator the Hermitian A of a bond from site 0 to site 1, with up to two bodies. Its hops
 *     take the phases of each bond, and its other terms must keep the charge of both sites
 */
public record BondCorrelation(Operator operator) implements Quantity {
  /** The indices of the links between nearest neighbors that have bonds. */
  public static List<Integer> links(FermionModel model) {
    return model.lattice().nearestBonds().stream().map(Bond::link).distinct().sorted().toList();
  }

  /** Internal: the bond of each point; −1 where an open edge cuts it. */
  public static int[] carriers(FermionModel model) {
    return carriers(model, links(model));
  }

  static int[] carriers(FermionModel model, List<Integer> links) {
    int cells = model.lattice().cells();
    int[] carriers = new int[links.size() * cells];
    Arrays.fill(carriers, -1);
    for (int b = 0; b < model.kinetic().bonds().size(); b++) {
      Bond bond = model.kinetic().bonds().get(b);
      int kind = links.indexOf(bond.link());
      if (kind >= 0) {
        carriers[kind * cells + bond.from() % cells] = b;
      }
    }
    return carriers;
  }

  /** Internal: the factor of c†_from c_to of one flavor, where the two are 0 or 1. */
  public static Complex phase(FermionModel model, int bond, int flavor, int from, int to) {
    Complex forward = model.kinetic().phase(bond, Math.min(flavor, 1));
    return from == to ? Complex.ONE : from == 0 ? forward : forward.conjugate();
  }

  @Override
  public int size(FermionModel model) {
    TermOperators.checkReach("the operator of a bond", operator.terms(), 2, model.flavors());
    return Grouping.DISPLACEMENT.size(model.lattice(), links(model).size());
  }

  @Override
  public List<Part> definition(FermionModel model) {
    int[] carriers = carriers(model);
    List<Operator.Term> terms = TermOperators.of(TermOperators.ordered(operator.terms())).terms();
    return Grouping.DISPLACEMENT.parts(
        model.lattice(),
        links(model).size(),
        1,
        point ->
            carriers[point] < 0
                ? Operator.ZERO
                : Operator.sum(
                    terms.stream().map(term -> placed(term, model, carriers[point])).toList()));
  }

  private static Operator placed(Operator.Term term, FermionModel model, int index) {
    Bond bond = model.kinetic().bonds().get(index);
    List<Operator.Factor> own = term.factors();
    Complex phase =
        own.size() == 2
            ? phase(model, index, own.get(0).flavor(), own.get(0).site(), own.get(1).site())
            : Complex.ONE;
    int[] ends = {bond.from(), bond.to()};
    List<Operator.Factor> moved =
        own.stream()
            .map(f -> new Operator.Factor(ends[f.site()], f.flavor(), f.creates()))
            .toList();
    return new Operator(List.of(new Operator.Term(term.coefficient(), term.imaginary(), moved)))
        .times(phase.getReal(), phase.getImaginary());
  }
}
