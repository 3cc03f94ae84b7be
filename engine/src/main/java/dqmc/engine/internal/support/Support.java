package dqmc.engine.internal.support;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The features that an ensemble, a method or an option takes. All others are refused, so a new
 * feature works nowhere until it is named.
 */
public record Support(String name, Set<Feature> features) {
  /** What all take that sweep over whole paths. A new feature joins it only if it suits all. */
  private static final Set<Feature> OF_SWEEPS =
      Set.of(
          Feature.U,
          Feature.SITE_ENERGY,
          Feature.V,
          Feature.FLAVORS,
          Feature.ADDED_TERMS,
          Feature.ADDED_INTERACTIONS,
          Feature.UNEQUAL_TIMES,
          Feature.COMPLEX_HOPPING,
          Feature.IMAGINARY_FIELD,
          Feature.GLOBAL_MOVES);

  /** A support of just these features. */
  public static Support of(String name, Feature... features) {
    return new Support(name, Set.of(features));
  }

  /** A support of what all sweeps take. */
  public static Support ofSweeps(String name) {
    return new Support(name, OF_SWEEPS);
  }

  public Support and(Feature... further) {
    Set<Feature> all = EnumSet.copyOf(features);
    all.addAll(List.of(further));
    return new Support(name, Set.copyOf(all));
  }

  /** Refuses the first feature that {@code isUsed} and is not taken. */
  public void check(Predicate<Feature> isUsed) {
    for (Feature feature : Feature.values()) {
      if (!features.contains(feature) && isUsed.test(feature)) {
        throw refusal(feature.label);
      }
    }
  }

  public IllegalArgumentException refusal(String what) {
    return new IllegalArgumentException(name + " does not support " + what);
  }
}
