package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.Kondo;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each way in which one spin gives the other, against the exact solution, which uses none of them.
 */
class SpinSymmetriesTest {
  private static final Algorithm REAL = Algorithm.DEFAULT;
  private static final Algorithm SPIN = REAL.with(Algorithm.Channel.SPIN);
  private static final Algorithm CHARGE = REAL.with(Algorithm.Channel.CHARGE);

  private static FermionModel ring(double u, double v, double doping, double twist) {
    Lattice lattice = Lattice.hypercubic(Boundary.PERIODIC, 4).withTwist(twist);
    return FermionModel.of(lattice, new Hubbard(Collections.nCopies(4, u), v))
        .withMu(u / 2 + doping);
  }

  static Stream<Arguments> cases() {
    Lattice pair = Lattice.hypercubic(Boundary.PERIODIC, 2).withTwist(0.8);
    UnaryOperator<FermionModel> opposite = model -> model.withOppositePhases(true);
    return Stream.of(
        arguments(ring(-3, 0, -0.5, 0), SPIN, SpinSymmetry.CONJUGATE, true),
        arguments(opposite.apply(ring(-3, 0, -0.5, 1)), REAL, SpinSymmetry.CONJUGATE, true),
        arguments(opposite.apply(ring(-3, 0.5, -0.5, 1)), SPIN, SpinSymmetry.CONJUGATE, true),
        arguments(ring(3, 0, 0, 1).withZeeman(0.4), REAL, SpinSymmetry.CONJUGATE_HOLE, true),
        arguments(ring(3, 0, 0, 0).withZeeman(0.4), CHARGE, SpinSymmetry.CONJUGATE_HOLE, true),
        arguments(
            ring(3, 1.5, 0, 0), REAL.withImaginaryBonds(true), SpinSymmetry.CONJUGATE_HOLE, true),
        arguments(
            ring(3, -1, 0, 1), CHARGE.withImaginaryBonds(true), SpinSymmetry.CONJUGATE_HOLE, true),
        arguments(Models.honeycomb(3, 2, 1), REAL, SpinSymmetry.CONJUGATE_HOLE, true),
        arguments(
            FermionModel.of(Kondo.withSpins(pair), new Kondo(1.5, 2)),
            REAL,
            SpinSymmetry.CONJUGATE_HOLE,
            true),
        arguments(ring(3, 0, 0, 1).inGroundState(4), CHARGE, SpinSymmetry.CONJUGATE_HOLE, true),
        arguments(
            opposite.apply(ring(-3, 0, 0, 1)).inGroundState(2), SPIN, SpinSymmetry.CONJUGATE, true),
        arguments(ring(2, 0, 0, 1).inGroundState(2, 1), REAL, SpinSymmetry.NONE, false),
        arguments(ring(2, 0, -0.5, 0), CHARGE, SpinSymmetry.IDENTICAL, false),
        arguments(ring(-3, 0, -0.5, 1), REAL, SpinSymmetry.IDENTICAL, false),
        arguments(opposite.apply(ring(3, 0, 0, 1)), REAL, SpinSymmetry.PARTICLE_HOLE, false),
        arguments(ring(-2, 0, 0, 0).withZeeman(0.4), SPIN, SpinSymmetry.PARTICLE_HOLE, false),
        arguments(ring(3, 0.5, -0.5, 1), REAL.withImaginaryBonds(true), SpinSymmetry.NONE, false));
  }

  @ParameterizedTest
  @MethodSource("cases")
  @Tag("slow")
  void theSymmetryIsFoundAndGivesTheExactValues(
      FermionModel model, Algorithm algorithm, SpinSymmetry symmetry, boolean isSignFree) {
    boolean isThermal = model.electrons().isEmpty();
    TimeGrid time = isThermal ? new TimeGrid(1.5, 10) : new TimeGrid(16, 64);
    Decoupling decoupling = new Decoupling(model, time.beta(), algorithm);
    assertThat(decoupling.symmetry()).isEqualTo(symmetry);
    assertThat(decoupling.isSignFree()).isEqualTo(isSignFree);

    List<Probe> probes =
        new ArrayList<>(
            List.of(
                new Probe(new Occupations(), Timing.EQUAL),
                new Probe(new BondEnergies(), Timing.EQUAL)));
    // The charge of a local spin is frozen, not absent, and its flips rest on rare paths.
    Models.correlations().stream()
        .filter(
            quantity ->
                !(model.interaction() instanceof Kondo)
                    || (quantity instanceof SiteCorrelation sites
                        && sites.kind() == SiteCorrelation.Kind.SPIN_Z))
        .forEach(
            quantity ->
                probes.add(new Probe(quantity, isThermal ? Timing.INTEGRAL : Timing.EQUAL)));
    SimulationAgainstExactTest.assertAgreement(
        new FermionSimulation(model, time, algorithm, probes), 4000, 16_000, 1);
  }

  /** With both spins computed, so that the phase is measured and not assumed. */
  @ParameterizedTest
  @MethodSource("cases")
  void aSignFreeModelHasNoPhase(
      FermionModel model, Algorithm algorithm, SpinSymmetry symmetry, boolean isSignFree) {
    double worst = Models.worstPhase(model, algorithm);
    // Without the symmetry, the trial states of the two spins are not each other's images.
    assertThat(worst < 1e-8)
        .isEqualTo(isSignFree && (model.electrons().isEmpty() || !symmetry.swapsHoles()));
  }
}
