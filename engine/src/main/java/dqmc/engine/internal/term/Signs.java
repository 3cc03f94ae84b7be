package dqmc.engine.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds a sign η for each {@link Mode}, such that some products of them have given values. */
public final class Signs {
  /** A forest, in which each mode knows its sign relative to its parent. */
  private final int[] parent;

  private final int[] relative;

  private record Product(List<Integer> modes, int sign) {}

  /** The demands on products of more than two signs. */
  private final List<Product> products = new ArrayList<>();

  private boolean isPossible = true;
  private boolean isTrivial = true;

  public Signs(int sites) {
    parent = new int[Mode.of(sites, 0)];
    relative = new int[parent.length];
    Arrays.setAll(parent, mode -> mode);
    Arrays.fill(relative, 1);
  }

  /** Demands that the product of the η of these modes is {@code sign}; nothing can make it 0. */
  public void require(List<Integer> modes, int sign) {
    isTrivial &= sign == 1;
    Product reduced = overRoots(new Product(modes, sign));
    if (sign == 0 || reduced.modes.isEmpty()) {
      isPossible &= reduced.sign == 1;
    } else if (reduced.modes.size() == 2) {
      int child = Collections.max(reduced.modes);
      parent[child] = Collections.min(reduced.modes);
      relative[child] = reduced.sign;
    } else {
      products.add(reduced);
    }
  }

  private Product overRoots(Product product) {
    List<Integer> roots = new ArrayList<>(product.modes.size());
    int sign = product.sign;
    for (int mode : product.modes) {
      Integer root = root(mode);
      sign *= relative[mode];
      if (!roots.remove(root)) {
        roots.add(root);
      }
    }
    return new Product(roots, sign);
  }

  /** Also hangs the mode from its root. */
  private int root(int mode) {
    while (parent[parent[mode]] != parent[mode]) {
      relative[mode] *= relative[parent[mode]];
      parent[mode] = parent[parent[mode]];
    }
    return parent[mode];
  }

  /** False once a demand has failed. */
  boolean mayBePossible() {
    return isPossible;
  }

  /** Whether η = 1 meets all demands. */
  public boolean isTrivial() {
    return isTrivial;
  }

  /** By elimination over the field of two elements, with the sign as the lowest bit of a row. */
  public boolean isPossible() {
    Map<Integer, BitSet> pivots = new HashMap<>();
    for (int k = 0; isPossible && k < products.size(); k++) {
      Product product = overRoots(products.get(k));
      BitSet row = new BitSet();
      row.set(0, product.sign < 0);
      product.modes.forEach(mode -> row.set(mode + 1));
      for (BitSet pivot = pivots.get(row.length());
          pivot != null;
          pivot = pivots.get(row.length())) {
        row.xor(pivot);
      }
      isPossible = row.length() != 1;
      if (!row.isEmpty()) {
        pivots.put(row.length(), row);
      }
    }
    return isPossible;
  }

  /** The signs of the first flavor on each site, where all demands were on two modes. */
  public double[] ofSites() {
    double[] signs = new double[Mode.site(parent.length)];
    Arrays.setAll(signs, site -> overRoots(new Product(List.of(Mode.of(site, 0)), 1)).sign);
    return signs;
  }
}
