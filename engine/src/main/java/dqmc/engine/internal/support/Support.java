package dqmc.engine.internal.support;

import java.util.Set;
import java.util.function.Predicate;

/**
 * The features that an ensemble, a method or an option takes. All others are refused, so a new
 * feature works nowhere until it is named.
 */
public record Support(String name, Set<Feature> features) {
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
