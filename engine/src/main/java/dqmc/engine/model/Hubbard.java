package dqmc.engine.model;

import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Σ U_i n↑ n↓ + V Σ (n_i − 1)(n_j − 1), the second sum over nearest neighbors. */
public record Hubbard(List<Double> u, double v) implements Interaction {
  public Hubbard {
    u = FermionModel.finite("U", u);
    FermionModel.finite("V", List.of(v));
  }

  public Hubbard(List<Double> u) {
    this(u, 0);
  }

  public static Hubbard uniform(Lattice lattice, double u) {
    return new Hubbard(Collections.nCopies(lattice.sites(), u));
  }

  @Override
  public List<Term> terms(Lattice lattice) {
    Stream<Term> onSite =
        IntStream.range(0, lattice.sites())
            .filter(i -> u.get(i) != 0)
            .mapToObj(i -> new Term.OnSite(i, u.get(i)));
    Stream<Bond> bonds = v == 0 ? Stream.empty() : lattice.nearestBonds().stream();
    return Stream.concat(onSite, bonds.map(b -> new Term.Densities(b.from(), b.to(), v))).toList();
  }

  @Override
  public double halfFillingPotential(int site) {
    return u.get(site) / 2;
  }
}
