package dqmc.engine.internal.estimator;

import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.CurrentCorrelation;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.PairField;
import dqmc.engine.observable.PhononCorrelation;
import dqmc.engine.observable.Phonons;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.SiteCorrelation;
import java.util.stream.Stream;

/**
 * Contracts the definition of any quantity term by term, and knows faster forms of the usual ones.
 */
public final class Estimators {
  private Estimators() {}

  public static Estimator of(Quantity quantity, FermionModel model) {
    if (quantity instanceof Occupations) {
      return LocalEstimators.occupations(model);
    } else if (quantity instanceof BondEnergies) {
      return LocalEstimators.bondEnergies(model);
    } else if (quantity instanceof SiteCorrelation sites) {
      return SiteEstimator.of(sites, model);
    } else if (quantity instanceof PairField pairs) {
      return PairEstimator.of(pairs, model);
    } else if (quantity instanceof CurrentCorrelation) {
      return CurrentEstimator.of(model);
    } else if (quantity instanceof Phonons) {
      return PhononEstimators.onSites(model);
    } else if (quantity instanceof PhononCorrelation phonons) {
      return PhononEstimators.betweenSites(phonons.grouping(), model);
    }
    return byWick(quantity, model);
  }

  private static Estimator byWick(Quantity quantity, FermionModel model) {
    WickExpansion[] expansions =
        Stream.generate(WickExpansion::new)
            .limit(quantity.size(model))
            .toArray(WickExpansion[]::new);
    for (Quantity.Part part : quantity.definition(model)) {
      expansions[part.entry()].include(part.weight(), part.later(), part.earlier());
    }
    return (contractions, out) -> {
      for (int entry = 0; entry < expansions.length; entry++) {
        out[entry] += expansions[entry].evaluate(contractions);
      }
    };
  }

  /** False if the estimator needs neither G(τ,τ) nor G(0,0), which saves their cost. */
  public static boolean contractsWithinOneTime(Quantity quantity) {
    if (quantity instanceof SiteCorrelation sites) {
      return sites.kind() == SiteCorrelation.Kind.CHARGE
          || sites.kind() == SiteCorrelation.Kind.SPIN_Z;
    }
    return !(quantity instanceof PairField || quantity instanceof PhononCorrelation);
  }
}
