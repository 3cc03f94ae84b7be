package dqmc.engine.internal.decoupling;

import static org.assertj.core.api.Assertions.assertThat;

import dqmc.engine.Models;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SignRulesTest {
  private static final Algorithm SPIN = Algorithm.DEFAULT.with(Algorithm.Channel.SPIN);
  private static final Algorithm CHARGE = Algorithm.DEFAULT.with(Algorithm.Channel.CHARGE);

  record Case(FermionModel model, Algorithm algorithm, String proof) {}

  static Stream<Case> cases() {
    return Stream.of(
        new Case(Models.periodic(0, 0.3, 3), SPIN, "the absence of fields"),
        new Case(Models.periodic(8, 4, 4), SPIN, "particle-hole symmetry"),
        new Case(Models.periodic(8, 4, 4).withZeeman(0.5), CHARGE, "particle-hole symmetry"),
        new Case(Models.periodic(8, 4, 4).inGroundState(4), SPIN, "particle-hole symmetry"),
        new Case(Models.periodic(-8, -3, 3), CHARGE, "time reversal"),
        new Case(Models.periodic(-8, -3, 3), SPIN, "time reversal"),
        new Case(Models.periodic(8, 3, 4), CHARGE, ""),
        new Case(Models.periodic(-8, -3, 3).withZeeman(0.5), SPIN, ""),
        new Case(Models.periodic(-8, -3, 3, 3).withFluxQuanta(1), CHARGE, ""));
  }

  /** The phases come from the determinants of all sectors, among random fields. */
  @ParameterizedTest
  @MethodSource("cases")
  void thereIsAProofExactlyWhereNoWeightHasAPhase(Case given) {
    assertThat(new Decoupling(given.model, 6, given.algorithm).determinants.proof().orElse(""))
        .isEqualTo(given.proof);
    assertThat(Models.worstPhase(given.model, given.algorithm) < 1e-6)
        .isEqualTo(!given.proof.isEmpty());
  }
}
