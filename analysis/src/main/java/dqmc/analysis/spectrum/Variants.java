package dqmc.analysis.spectrum;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Other spectra on the grid of one, which are solved for when they are first needed. */
final class Variants {
  static final Variants NONE = new Variants(List::of);

  private final Supplier<List<double[]>> solve;
  private volatile @Nullable List<double[]> solved;

  Variants(Supplier<List<double[]>> solve) {
    this.solve = solve;
  }

  List<double[]> get() {
    List<double[]> known = solved;
    if (known == null) {
      known = solve.get();
      solved = known;
    }
    return known;
  }

  Variants mapped(UnaryOperator<double[]> change) {
    return new Variants(() -> get().stream().map(change).toList());
  }
}
