package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.internal.term.Polynomial;
import java.util.Arrays;

/**
 * ⟨A − tr A/2⟩ of a one-body term of the Hamiltonian. Such a term has every symmetry of the fields,
 * so the computed sectors stand for all.
 */
final class OneBodySum {
  private record Element(int from, int to, double re, double im) {}

  private final Element[][] bySector;
  private final Scalar sum = new Scalar();

  OneBodySum(Polynomial operator, ModeLayout layout) {
    bySector = new Element[layout.distinctSectors()][];
    Arrays.setAll(
        bySector,
        sector ->
            operator.terms().entrySet().stream()
                .filter(term -> layout.sector(term.getKey().from()) == sector)
                .map(
                    term ->
                        new Element(
                            layout.index(term.getKey().from()),
                            layout.index(term.getKey().to()),
                            term.getValue().getReal(),
                            term.getValue().getImaginary()))
                .toArray(Element[]::new));
  }

  /** At τ, and valid until the next call. */
  Scalar evaluate(Contractions c) {
    double re = 0;
    double im = 0;
    for (int sector = 0; sector < c.sectorParticle.length; sector++) {
      for (Element e : bySector[sector]) {
        Scalar g = c.later.green(sector, e.to, e.from);
        double x = (e.from == e.to ? 0.5 : 0) - g.re;
        double y = -g.im;
        re += e.re * x - e.im * y;
        im += e.re * y + e.im * x;
      }
    }
    return sum.set(re, c.determinants.symmetry().conjugates() ? 0 : im)
        .multiply(c.determinants.power());
  }
}
