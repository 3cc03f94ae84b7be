package dqmc.engine.internal.decoupling;

import dqmc.engine.internal.ensemble.Canonical;
import dqmc.engine.internal.ensemble.Ensemble;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.internal.term.Polynomial;
import dqmc.engine.internal.term.Signs;
import dqmc.engine.internal.term.Transformation;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds the symmetries that hold for all values of the fields, and what they prove of the sign. */
final class SignRules {
  /** What a field multiplies: a Hermitian one-body operator, or i times one. */
  record Generator(Polynomial operator, boolean isImaginary) {}

  private final FermionModel model;
  private final Ensemble ensemble;
  private final ModeLayout layout;
  private final List<Generator> generators;
  private final Polynomial constant;

  /** It must have every symmetry that is used, as the constant part must. */
  private final Polynomial trial;

  private final boolean isComplex;

  SignRules(FermionModel model, List<Generator> generators) {
    this.model = model;
    this.generators = generators;
    layout = model.layout();
    ensemble = Ensemble.of(model);
    constant = model.hamiltonian().oneBody(ensemble.mu());
    trial = model.trial().orElseGet(Polynomial::new);
    isComplex =
        model.isComplex()
            || !trial.isReal(false)
            || generators.stream().anyMatch(g -> !g.operator.isReal(g.isImaginary));
  }

  /** The determinants to compute, by a symmetry that rules out a sign problem if any does. */
  Determinants determinants() {
    List<SpinSymmetry> candidates = new ArrayList<>();
    if (layout.distinctSectors() == 2) {
      candidates.addAll(
          isComplex ? List.of(SpinSymmetry.CONJUGATE, SpinSymmetry.CONJUGATE_HOLE) : List.of());
      candidates.addAll(List.of(SpinSymmetry.IDENTICAL, SpinSymmetry.PARTICLE_HOLE));
    }
    for (SpinSymmetry symmetry : candidates) {
      boolean fits =
          ensemble.allows(
              e -> symmetry.swapsHoles() ? e.up() + e.down() == model.sites() : e.up() == e.down());
      Signs eta =
          fits
              ? signsFor(
                  new Transformation(
                      Transformation.FLIP_SPIN, symmetry.swapsHoles(), symmetry.conjugates()))
              : null;
      if (eta != null && (symmetry.swapsHoles() ? eta.isPossible() : eta.isTrivial())) {
        return with(symmetry, eta.ofSites());
      }
    }
    return with(Determinants.plain(layout, isComplex).symmetry(), new double[0]);
  }

  private Determinants with(SpinSymmetry symmetry, double[] eta) {
    Optional<String> pairing = pairing(symmetry);
    if (ensemble instanceof Canonical canonical) {
      // The other proofs hold for a sum over all numbers, and not for each of its terms.
      boolean isSquare = canonical.numbers().up().isPresent() || symmetry.swapsHoles();
      return new Determinants(
          layout,
          symmetry,
          isComplex,
          eta,
          false,
          pairing.filter(proof -> isSquare || generators.isEmpty()));
    }
    boolean halfFills = pairing.isEmpty() && halfFillsEachSector();
    return new Determinants(
        layout, symmetry, isComplex, eta, halfFills, pairing.or(() -> otherProof(halfFills)));
  }

  private Optional<String> pairing(SpinSymmetry symmetry) {
    if (generators.isEmpty()) {
      return Optional.of("the absence of fields");
    }
    if (symmetry.spins() == 2
        || layout.sectors() % 2 == 1
        || (isComplex && !symmetry.conjugates())) {
      return Optional.empty();
    }
    return Optional.of(
        symmetry.swapsHoles()
            ? "particle-hole symmetry"
            : layout.flavors() == 2 ? "time reversal" : "an even power of a real determinant");
  }

  /**
   * With X = −η X† η for every exponent X the determinant is real. If X is real too, it is positive
   * (Wang et al., Phys. Rev. Lett. 115, 250601; Li, Jiang and Yao, Phys. Rev. B 91, 241117).
   */
  private Optional<String> otherProof(boolean halfFills) {
    if (halfFills && !isComplex) {
      return Optional.of("Majorana time reversal");
    }
    if (halfFills
        && layout.flavors() % 2 == 0
        && layout.distinctSectors() == 1
        && !layout.mixesSpins()) {
      return Optional.of("particle-hole symmetry and an even number of flavors");
    }
    return hasKramersPairs()
        ? Optional.of("an antiunitary symmetry with T^2 = -1")
        : Optional.empty();
  }

  private boolean halfFillsEachSector() {
    return ensemble.allows(electrons -> hasHalfFilledTrial())
        && signsFor(new Transformation(Transformation.STAY, true, true)).isPossible();
  }

  /** Where bonds pair all sites off, the disordered hopping of the trial state has no zero mode. */
  private boolean hasHalfFilledTrial() {
    BitSet paired = new BitSet();
    List<Bond> bonds = model.kinetic().bonds();
    for (int b = 0; b < bonds.size(); b++) {
      Bond bond = bonds.get(b);
      if (model.kinetic().element(b, 0).abs() * model.kinetic().element(b, 1).abs() != 0
          && !paired.get(bond.from())
          && !paired.get(bond.to())) {
        paired.set(bond.from());
        paired.set(bond.to());
      }
    }
    return !layout.mixesSpins()
        && paired.cardinality() == model.sites()
        && IntStream.range(0, layout.distinctSectors())
            .allMatch(sector -> 2 * model.electronsIn(sector) == model.sites());
  }

  /**
   * Wu and Zhang, Phys. Rev. B 71, 155115. T may turn the spins over, exchange the two halves of
   * the orbitals, or do both. A trial state keeps only the first kind.
   */
  private boolean hasKramersPairs() {
    int modes = Mode.of(model.sites(), 0);
    IntUnaryOperator exchange = mode -> (mode + modes / 2) % modes;
    List<IntUnaryOperator> moves = new ArrayList<>();
    boolean isBalanced =
        ensemble.allows(
            e -> layout.mixesSpins() ? (e.up() + e.down()) % 2 == 0 : e.up() == e.down());
    if (layout.flavors() == 2 && isBalanced) {
      moves.add(Transformation.FLIP_SPIN);
    }
    if (model.lattice().orbitals() % 2 == 0 && ensemble.isCyclic()) {
      moves.add(exchange);
      moves.addAll(
          layout.flavors() == 2 ? List.of(exchange.andThen(Transformation.FLIP_SPIN)) : List.of());
    }
    return moves.stream().anyMatch(this::squaresToMinusOne);
  }

  private boolean squaresToMinusOne(IntUnaryOperator move) {
    Signs signs = signsFor(new Transformation(move, false, true));
    model.hamiltonian().modes().forEach(m -> signs.require(List.of(m, move.applyAsInt(m)), -1));
    return signs.isPossible();
  }

  private Signs signsFor(Transformation transformation) {
    Signs signs = new Signs(model.sites());
    generators.forEach(
        generator -> transformation.keep(generator.operator, generator.isImaginary, signs));
    return transformation.keep(constant, false, transformation.keep(trial, false, signs));
  }
}
