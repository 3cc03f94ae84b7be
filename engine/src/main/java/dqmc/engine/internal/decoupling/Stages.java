package dqmc.engine.internal.decoupling;

import dqmc.engine.internal.term.DensityProduct;
import dqmc.engine.internal.term.Oscillators;
import dqmc.engine.internal.term.Polynomial;
import dqmc.engine.internal.term.Potential;
import dqmc.engine.internal.term.Square;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;

/**
 * The part of an interaction that is not diagonal, in stages whose members share no orbital. It
 * follows from the Hamiltonian alone, and so defines the Trotter split: the diagonal part, then
 * these stages, and the same way back.
 */
public final class Stages {
  /** The couplings of the phonons that modulate the hopping, by stage. These come first. */
  public final List<List<Oscillators.Coupling>> couplings;

  public final List<List<Square>> squares;

  /** The products of densities that stay diagonal. */
  final List<DensityProduct> densities = new ArrayList<>();

  public static Stages of(FermionModel model) {
    boolean mayUseBonds =
        model.flavors() == 1 && !model.isComplex() && model.isHalfFilledBySymmetry();
    return model
        .hamiltonian()
        .remembered("stages " + mayUseBonds, Stages.class, () -> new Stages(model, mayUseBonds));
  }

  private Stages(FermionModel model, boolean mayUseBonds) {
    Potential potential = model.potential();
    List<Square> all = new ArrayList<>();
    // With one electron on the spin's site, J s·S = J/4 − (J/4) hop².
    for (Term.Exchange term : potential.of(Term.Exchange.class)) {
      Polynomial hop = Polynomial.hop(term.site(), term.partner(), Complex.ONE, 2);
      all.add(new Square(-term.coupling() / 4, hop));
    }
    for (Term.Densities term : potential.of(Term.Densities.class)) {
      densities.add(new DensityProduct(term.site(), false, term.partner(), false, term.v()));
    }
    densities.addAll(potential.added.densities);
    if (mayUseBonds) {
      model.hamiltonian().sublattices().ifPresent(eta -> moveOntoBonds(eta, all));
    }
    potential.added.squares.stream().filter(square -> !square.isDiagonal()).forEach(all::add);
    squares = colored(all, Square::root);
    couplings = colored(model.hamiltonian().modulations, Oscillators.Coupling::operator);
  }

  /**
   * Without spin, V (n_i − ½)(n_j − ½) = V/4 − (V/2) A², where A is the hop or the current between
   * the sites. At half filling there is then no sign problem, with the hop for a repulsion between
   * the sublattices, and the current for an attraction within one. In any other case, a field on
   * the densities has the far better sign.
   */
  private void moveOntoBonds(double[] eta, List<Square> all) {
    if (densities.stream().allMatch(p -> p.strength() * eta[p.site()] * eta[p.partner()] < 0)) {
      for (DensityProduct p : densities) {
        Complex element = p.strength() > 0 ? Complex.ONE : Complex.I;
        all.add(new Square(-p.strength() / 2, Polynomial.hop(p.site(), p.partner(), element, 1)));
      }
      densities.clear();
    }
  }

  private static <T> List<List<T>> colored(List<T> members, Function<T, Polynomial> operator) {
    List<List<T>> colors = new ArrayList<>();
    Map<Integer, BitSet> colorsOfMode = new HashMap<>();
    for (T member : members) {
      List<BitSet> touched = new ArrayList<>();
      BitSet taken = new BitSet();
      for (int mode : operator.apply(member).modes()) {
        touched.add(colorsOfMode.computeIfAbsent(mode, none -> new BitSet()));
        taken.or(touched.get(touched.size() - 1));
      }
      int color = taken.nextClearBit(0);
      if (color == colors.size()) {
        colors.add(new ArrayList<>());
      }
      colors.get(color).add(member);
      touched.forEach(used -> used.set(color));
    }
    return colors;
  }

  public int count() {
    return couplings.size() + squares.size();
  }
}
