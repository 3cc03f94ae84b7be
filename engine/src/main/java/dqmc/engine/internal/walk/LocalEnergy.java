package dqmc.engine.internal.walk;

import dqmc.engine.internal.hopping.HartreeFock;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Monomial;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.FermionModel;
import java.util.List;

/** ⟨trial|H|Φ⟩/⟨trial|Φ⟩, by Wick's theorem for each determinant of the trial state. */
final class LocalEnergy {
  private final FermionModel model;
  private final Guide guide;
  private final List<Term.Densities> bonds;
  private final double constant;

  /** The one-body part h times the orbitals of each determinant and sector. */
  private final Matrix[][] applied;

  private final Scalar sum = new Scalar();
  private final Scalar a = new Scalar();
  private final Scalar b = new Scalar();
  private final Matrix charges;

  LocalEnergy(FermionModel model, List<Slater> trial, Guide guide) {
    this.model = model;
    this.guide = guide;
    bonds = model.potential().of(Term.Densities.class);
    constant = model.potential().added.rest.get(Monomial.ONE).getReal();
    charges = new Matrix(model.sites(), 1, true);
    applied = new Matrix[trial.size()][model.layout().sectors()];
    for (int s = 0; s < model.layout().sectors(); s++) {
      Matrix h = HartreeFock.oneBody(model, s, 0);
      for (int d = 0; d < trial.size(); d++) {
        Matrix product = trial.get(d).sectors().get(s).copy();
        Gemm.multiply(h, trial.get(d).sectors().get(s), product);
        applied[d][s] = guide.inOrder(product).copy();
      }
    }
  }

  /** Of the ket that the guide has just loaded. */
  Scalar evaluate(Scalar result) {
    result.set(constant, 0);
    for (int d = 0; d < applied.length; d++) {
      result.add(ofDeterminant(d).multiply(guide.shares[d]));
    }
    return result;
  }

  private Scalar ofDeterminant(int d) {
    Overlap[] sectors = guide.overlaps[d];
    sum.set(0, 0);
    for (int s = 0; s < sectors.length; s++) {
      for (int k = 0; k < applied[d][s].columns; k++) {
        sum.add(Columns.dot(applied[d][s], k, sectors[s].theta, k, a));
      }
    }
    for (int i = 0; i < model.sites(); i++) {
      density(sectors, i, 0, i, 0, a);
      density(sectors, i, 1, i, 1, b);
      charges.set(i, 0, a.re + b.re - 1, a.im + b.im);
      sum.add(a.multiply(b).multiply(model.potential().onSite(i)));
      subtractExchange(sectors, i, 0, i, 1, model.potential().onSite(i));
    }
    for (Term.Densities bond : bonds) {
      sum.add(
          charges
              .get(bond.site(), 0, a)
              .multiply(charges.get(bond.partner(), 0, b))
              .multiply(bond.v()));
      for (int spins = 0; spins < 4; spins++) {
        subtractExchange(sectors, bond.site(), spins / 2, bond.partner(), spins % 2, bond.v());
      }
    }
    return sum;
  }

  private void subtractExchange(
      Overlap[] sectors, int i, int spin, int j, int other, double strength) {
    if (spin == other || sectors.length == 1) {
      sum.add(
          density(sectors, i, spin, j, other, a)
              .multiply(density(sectors, j, other, i, spin, b))
              .multiply(-strength));
    }
  }

  private Scalar density(Overlap[] sectors, int i, int spin, int j, int other, Scalar result) {
    return sectors[spin % sectors.length].density(guide.row(i, spin), guide.row(j, other), result);
  }
}
