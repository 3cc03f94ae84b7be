package dqmc.engine.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** c†_a1 … c†_an c_bm … c_b1, for two ascending lists of {@link Mode}s a and b. */
public record Monomial(List<Integer> creators, List<Integer> annihilators) {
  public static final Monomial ONE = new Monomial(List.of(), List.of());

  /** c†_from c_to. */
  public static Monomial of(int from, int to) {
    return new Monomial(List.of(from), List.of(to));
  }

  /** The number of its creators: 1 for a one-body term. */
  public int bodies() {
    return creators.size();
  }

  public Monomial adjoint() {
    return new Monomial(/* creators= */ annihilators, /* annihilators= */ creators);
  }

  /** From left to right, each as 2 × mode, plus 1 for a creator. */
  public int[] factors() {
    int[] factors = new int[creators.size() + annihilators.size()];
    for (int k = 0; k < factors.length; k++) {
      factors[k] =
          k < bodies() ? 2 * creators.get(k) + 1 : 2 * annihilators.get(factors.length - 1 - k);
    }
    return factors;
  }

  public IntStream modes() {
    return Arrays.stream(factors()).map(factor -> factor / 2);
  }

  /** Ascending, and each once. */
  public List<Integer> sites() {
    List<Integer> sites = new ArrayList<>(4);
    for (int factor : factors()) {
      if (!sites.contains(Mode.site(factor / 2))) {
        sites.add(Mode.site(factor / 2));
      }
    }
    Collections.sort(sites);
    return sites;
  }

  public boolean isDiagonal() {
    return creators.equals(annihilators);
  }

  /** Whether it changes the number of electrons of some flavor, given that there are two. */
  boolean flipsSpin() {
    int change = 0;
    for (int factor : factors()) {
      change += (2 * (factor % 2) - 1) * Mode.flavor(factor / 2);
    }
    return change != 0;
  }

  /** As a script would write it. */
  @Override
  public String toString() {
    return text(factors());
  }

  /** The same for any {@link #factors}. */
  public static String text(int[] factors) {
    return factors.length == 0
        ? "1"
        : Arrays.stream(factors)
            .mapToObj(
                factor ->
                    "%s(%d, %s)"
                        .formatted(
                            factor % 2 == 1 ? "cDag" : "c",
                            Mode.site(factor / 2),
                            switch (Mode.flavor(factor / 2)) {
                              case 0 -> "up";
                              case 1 -> "down";
                              default -> Mode.flavor(factor / 2);
                            }))
            .collect(Collectors.joining(" * "));
  }
}
