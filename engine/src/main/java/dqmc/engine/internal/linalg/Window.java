package dqmc.engine.internal.linalg;

import static dqmc.engine.internal.linalg.Simd.INDEX;
import static dqmc.engine.internal.linalg.Simd.LANES;
import static dqmc.engine.internal.linalg.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * A diagonal block g of G or of Gᵀ, on consecutive sites. Moves on those sites are decided and made
 * within it alone. All of them together add (G − 1) P M PᵀG to G, where P picks the changed sites,
 * and M follows from their factors 1 + Δ and the block as it has become: M = Δ (1 + gΔ)(1 + Δ)⁻¹.
 */
public final class Window {
  /** The vectors of a real column that are updated together. */
  private static final int STRIP = 5;

  /** It is filled after {@link #open}. Its first {@link #size} rows and columns count. */
  public final Matrix block;

  /** The first {@link #count} are the sites that have changed; ascending after {@link #sort}. */
  public final int[] changed;

  public int count;
  public int first;

  /** 0 while it is closed. */
  public int size;

  /** A single 1 among zeros, which is read at an offset for any unit vector. */
  private final Matrix unit;

  private final Matrix mixing;
  private final double[] deltaRe;
  private final double[] deltaIm;
  private final Scalar element = new Scalar();
  private final Scalar inverse = new Scalar();
  private boolean transposed;

  /** Whether the moves come from the last site to the first. It may change only while closed. */
  public boolean descends;

  /** The square {@code block} sets the capacity. It may be all of G. */
  public Window(Matrix block) {
    this.block = block;
    int capacity = block.rows;
    unit = new Matrix(2 * block.paddedRows + STRIP * LANES, 1);
    unit.set(block.paddedRows, 0, 1);
    mixing = block.copy();
    changed = new int[capacity];
    deltaRe = new double[capacity];
    deltaIm = new double[capacity];
  }

  /** Whether it serves a move on this site. */
  public boolean takes(int site) {
    return descends
        ? site >= first && site < (count == 0 ? first + size : changed[count - 1])
        : site < first + size && site > (count == 0 ? first - 1 : changed[count - 1]);
  }

  /** Puts the changes in the order of their sites. No move may follow. */
  public void sort() {
    for (int p = 0, q = count - 1; descends && p < q; p++, q--) {
      int site = changed[p];
      delta(p, element);
      changed[p] = changed[q];
      deltaRe[p] = deltaRe[q];
      deltaIm[p] = deltaIm[q];
      changed[q] = site;
      deltaRe[q] = element.re;
      deltaIm[q] = element.im;
    }
  }

  /** Around a site, in a matrix of so many. */
  public void open(int site, int sites, boolean ofTranspose) {
    int start =
        site / Matrix.PADDING * Matrix.PADDING + (descends ? Matrix.PADDING - block.rows : 0);
    first = block.rows == sites ? 0 : Math.max(0, start);
    size = Math.min(block.rows, sites - first);
    count = 0;
    transposed = ofTranspose;
  }

  public void close() {
    size = 0;
    count = 0;
  }

  /** The real part of g_ii. */
  public double diagonal(int site) {
    return block.get(site - first, site - first);
  }

  public double imaginaryDiagonal(int site) {
    return block.getImaginary(site - first, site - first);
  }

  /** Δ of the change with this number. */
  public Scalar delta(int change, Scalar result) {
    return result.set(deltaRe[change], deltaIm[change]);
  }

  /** g ← g + α (g − 1) e_i e_iᵀ g, where α = Δ/R. */
  public void update(int site, double delta, double alpha) {
    int i = site - first;
    // The rows with row i go last, because all others read it.
    int own = i / (STRIP * LANES) * (STRIP * LANES);
    for (int row = 0; row < size; row += STRIP * LANES) {
      if (row != own) {
        updateStrip(row, i, alpha);
      }
    }
    updateStrip(own, i, alpha);
    deltaRe[count] = delta;
    changed[count++] = site;
  }

  /** Up to {@link #STRIP} vectors of each column. */
  private void updateStrip(int row, int i, double alpha) {
    double[] g = block.data;
    double[] units = unit.data;
    int vectors = Math.min(STRIP, (size - row + LANES - 1) / LANES);
    int column = block.at(row, i) & INDEX;
    int one = unit.at(block.paddedRows - i + row, 0) & INDEX;
    DoubleVector factor = broadcast(SPECIES, alpha);
    DoubleVector shift = broadcast(SPECIES, transposed ? 0 : -1);
    DoubleVector u0 =
        fromArray(SPECIES, units, one).fma(shift, fromArray(SPECIES, g, column)).mul(factor);
    DoubleVector u1 =
        fromArray(SPECIES, units, one + LANES)
            .fma(shift, fromArray(SPECIES, g, column + Math.min(1, vectors - 1) * LANES))
            .mul(factor);
    DoubleVector u2 =
        fromArray(SPECIES, units, one + 2 * LANES)
            .fma(shift, fromArray(SPECIES, g, column + Math.min(2, vectors - 1) * LANES))
            .mul(factor);
    DoubleVector u3 =
        fromArray(SPECIES, units, one + 3 * LANES)
            .fma(shift, fromArray(SPECIES, g, column + Math.min(3, vectors - 1) * LANES))
            .mul(factor);
    DoubleVector u4 =
        fromArray(SPECIES, units, one + 4 * LANES)
            .fma(shift, fromArray(SPECIES, g, column + Math.min(4, vectors - 1) * LANES))
            .mul(factor);
    int stride = block.stride;
    for (int j = block.at(row, 0), end = j + size * stride, across = i - row;
        j < end;
        j += stride) {
      int at = j & INDEX;
      DoubleVector w = broadcast(SPECIES, g[j + across]);
      u0.fma(w, fromArray(SPECIES, g, at)).intoArray(g, at);
      if (vectors > 1) {
        u1.fma(w, fromArray(SPECIES, g, at + LANES)).intoArray(g, at + LANES);
      }
      if (vectors > 2) {
        u2.fma(w, fromArray(SPECIES, g, at + 2 * LANES)).intoArray(g, at + 2 * LANES);
      }
      if (vectors > 3) {
        u3.fma(w, fromArray(SPECIES, g, at + 3 * LANES)).intoArray(g, at + 3 * LANES);
      }
      if (vectors > 4) {
        u4.fma(w, fromArray(SPECIES, g, at + 4 * LANES)).intoArray(g, at + 4 * LANES);
      }
    }
    if (transposed) {
      fromArray(SPECIES, g, column).sub(u0).intoArray(g, column);
      if (vectors > 1) {
        fromArray(SPECIES, g, column + LANES).sub(u1).intoArray(g, column + LANES);
      }
      if (vectors > 2) {
        fromArray(SPECIES, g, column + 2 * LANES).sub(u2).intoArray(g, column + 2 * LANES);
      }
      if (vectors > 3) {
        fromArray(SPECIES, g, column + 3 * LANES).sub(u3).intoArray(g, column + 3 * LANES);
      }
      if (vectors > 4) {
        fromArray(SPECIES, g, column + 4 * LANES).sub(u4).intoArray(g, column + 4 * LANES);
      }
    }
  }

  /** Makes the update of rank one for a site of a complex block. */
  public void update(int site, Scalar delta, Scalar alpha) {
    int i = site - first;
    int own = i / (2 * LANES) * (2 * LANES);
    for (int row = 0; row < size; row += 2 * LANES) {
      if (row != own) {
        updateStrip(row, i, alpha.re, alpha.im);
      }
    }
    updateStrip(own, i, alpha.re, alpha.im);
    deltaRe[count] = delta.re;
    deltaIm[count] = delta.im;
    changed[count++] = site;
  }

  /** Two vectors of each column, or the last one. */
  private void updateStrip(int row, int i, double alphaRe, double alphaIm) {
    double[] g = block.data;
    int part = block.imaginary;
    boolean isPair = row + LANES < size;
    int column = block.at(row, i);
    int one = unit.at(block.paddedRows - i + row, 0);
    DoubleVector shift = broadcast(SPECIES, transposed ? 0 : -1);
    int second = isPair ? LANES : 0;
    DoubleVector x = fromArray(SPECIES, unit.data, one).fma(shift, fromArray(SPECIES, g, column));
    DoubleVector y = fromArray(SPECIES, g, column + part);
    DoubleVector re0 = x.fma(broadcast(SPECIES, alphaRe), y.mul(broadcast(SPECIES, -alphaIm)));
    DoubleVector im0 = y.fma(broadcast(SPECIES, alphaRe), x.mul(broadcast(SPECIES, alphaIm)));
    DoubleVector minusIm0 = im0.neg();
    x =
        fromArray(SPECIES, unit.data, one + second)
            .fma(shift, fromArray(SPECIES, g, column + second));
    y = fromArray(SPECIES, g, column + part + second);
    DoubleVector re1 = x.fma(broadcast(SPECIES, alphaRe), y.mul(broadcast(SPECIES, -alphaIm)));
    DoubleVector im1 = y.fma(broadcast(SPECIES, alphaRe), x.mul(broadcast(SPECIES, alphaIm)));
    DoubleVector minusIm1 = im1.neg();
    int stride = block.stride;
    for (int j = block.at(row, 0), end = j + size * stride, across = i - row;
        j < end;
        j += stride) {
      int real = j & INDEX;
      int imaginary = (j + part) & INDEX;
      DoubleVector a = broadcast(SPECIES, g[j + across]);
      DoubleVector b = broadcast(SPECIES, g[j + part + across]);
      re0.fma(a, minusIm0.fma(b, fromArray(SPECIES, g, real))).intoArray(g, real);
      re0.fma(b, im0.fma(a, fromArray(SPECIES, g, imaginary))).intoArray(g, imaginary);
      if (isPair) {
        re1.fma(a, minusIm1.fma(b, fromArray(SPECIES, g, real + LANES))).intoArray(g, real + LANES);
        re1.fma(b, im1.fma(a, fromArray(SPECIES, g, imaginary + LANES)))
            .intoArray(g, imaginary + LANES);
      }
    }
    if (transposed) {
      fromArray(SPECIES, g, column).sub(re0).intoArray(g, column);
      fromArray(SPECIES, g, column + part).sub(im0).intoArray(g, column + part);
      if (isPair) {
        fromArray(SPECIES, g, column + LANES).sub(re1).intoArray(g, column + LANES);
        fromArray(SPECIES, g, column + part + LANES).sub(im1).intoArray(g, column + part + LANES);
      }
    }
  }

  /** Mᵀ, or M for a block of Gᵀ. */
  public View mixing() {
    int along = transposed ? block.stride : 1;
    int across = transposed ? 1 : block.stride;
    double[] g = block.data;
    double[] m = mixing.data;
    for (int q = 0; q < count; q++) {
      int from = block.at(0, 0) + (changed[q] - first) * across - first * along;
      int to = mixing.at(0, q);
      if (block.isComplex()) {
        mixComplex(q, from, along);
      } else {
        double ratio = deltaRe[q] / (1 + deltaRe[q]);
        for (int p = 0; p < count; p++) {
          m[to + p] = deltaRe[p] * ratio * g[from + changed[p] * along];
        }
        m[to + q] += ratio;
      }
    }
    View view = mixing.view().rows(0, count).columns(0, count);
    return transposed ? view : view.transposed();
  }

  private void mixComplex(int q, int from, int along) {
    delta(q, inverse).add(1, 0).invert().multiply(deltaRe[q], deltaIm[q]);
    for (int p = 0; p < count; p++) {
      int at = from + changed[p] * along;
      delta(p, element)
          .multiply(block.data[at], block.data[at + block.imaginary])
          .add(p == q ? 1 : 0, 0)
          .multiply(inverse);
      mixing.set(p, q, element.re, element.im);
    }
  }
}
