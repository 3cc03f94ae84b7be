package dqmc.engine.internal.measure;

import dqmc.engine.internal.chain.Album;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.estimator.Contractions;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.model.FermionModel;
import java.util.List;

/**
 * Draws pictures of the occupations from one configuration of the fields, orbital by orbital
 * (Humeniuk and Wan, arXiv:2009.07377). With ρ = 1 − G, orbital i is filled with the weight p =
 * ρ_ii and empty with 1 − p. Given its n, the others have ρ − ρ e_i e_iᵀ ρ/(p + n − 1). A weight
 * may be negative or complex, so it is drawn by its magnitude, and the picture carries the rest.
 */
final class Camera {
  /** A weight below this is rounding, as in a ground state once all its electrons are placed. */
  private static final double IMPOSSIBLE = 1e-11;

  /** At fixed numbers, a picture is picked from so many draws, of which about half have them. */
  private static final int TRIES = 4;

  final Album album;

  private final double perMeasurement;
  private final int sectors;

  /** The fixed number of each group of sectors; −1 for a single group without any. */
  private final int[] counts;

  private final Matrix rest;
  private final byte[] drawn;
  private final byte[] picture;
  private final Scalar filled = new Scalar();
  private final Scalar empty = new Scalar();
  private final Scalar number = new Scalar();
  private final Scalar ofDraw = new Scalar();
  private final Scalar ofGroup = new Scalar();
  private final Scalar ofPicture = new Scalar();
  private double seed;
  private long draws;

  Camera(FermionModel model, boolean isComplex, double perMeasurement) {
    this.perMeasurement = perMeasurement;
    sectors = model.layout().sectors();
    counts =
        model.numbers().map(FermionModel.Numbers::counts).orElse(List.of(-1)).stream()
            .mapToInt(n -> n)
            .toArray();
    rest = new Matrix(model.layout().size(), model.layout().size(), isComplex);
    drawn = new byte[2 * model.sites()];
    picture = drawn.clone();
    album = new Album(drawn.length);
  }

  private int pictures(double uniform) {
    return (int) (perMeasurement + RandomStream.derived(uniform, RandomStream.PICTURES));
  }

  boolean isDue(double uniform) {
    return album.keepsThisSweep() && pictures(uniform) > 0;
  }

  private double uniform() {
    return RandomStream.derived(seed, RandomStream.PICTURES + ++draws);
  }

  /** Adds the pictures of a measurement that has this weight. */
  void shoot(Contractions contractions, Scalar weight) {
    seed = contractions.uniform;
    draws = 0;
    for (int left = pictures(seed); left > 0; left--) {
      ofPicture.set(weight);
      for (int group = 0; group < counts.length; group++) {
        ofPicture.multiply(pick(contractions, group));
      }
      if (ofPicture.re != 0) {
        album.add(ofPicture.re, picture);
      }
    }
  }

  /**
   * Keeps one of the draws that have the group's number, by their weights, and gives their mean.
   */
  private Scalar pick(Contractions contractions, int group) {
    int tries = counts[group] < 0 ? 1 : TRIES;
    int members = sectors / counts.length;
    double sum = 0;
    ofGroup.set(0, 0);
    for (int attempt = 0; attempt < tries; attempt++) {
      ofDraw.set(1, 0);
      int electrons = 0;
      for (int sector = group * members; sector < (group + 1) * members; sector++) {
        electrons += draw(contractions.holeOf(sector), sector * rest.rows);
      }
      if (counts[group] < 0 || electrons == counts[group]) {
        sum += ofDraw.abs();
        if (uniform() * sum < ofDraw.abs()) {
          ofGroup.set(ofDraw).normalize();
          int first = group * members * rest.rows;
          System.arraycopy(drawn, first, picture, first, members * rest.rows);
        }
      }
    }
    return ofGroup.multiply(sum / tries);
  }

  /** Draws the orbitals of a sector, multiplies {@link #ofDraw}, and returns the electrons. */
  private int draw(Matrix density, int first) {
    rest.copyFrom(density);
    int electrons = 0;
    for (int i = rest.rows - 1; i >= 0; i--) {
      rest.get(i, i, filled);
      empty.set(1 - filled.re, -filled.im);
      double coupling = coupling(i);
      double toFill = importance(filled, coupling);
      double chance = toFill / (toFill + importance(empty, coupling));
      boolean isFilled = uniform() < chance;
      Scalar taken = isFilled ? filled : empty;
      ofDraw.multiply(taken).multiply(1 / (isFilled ? chance : 1 - chance));
      drawn[first + i] = (byte) (isFilled ? 1 : 0);
      electrons += drawn[first + i];
      taken.invert().multiply(isFilled ? -1 : 1);
      for (int j = 0; j < i; j++) {
        rest.get(i, j, number).multiply(taken);
        Columns.add(rest, j, number.re, number.im, rest, i);
      }
    }
    return electrons;
  }

  /** |Σ ρ_ij ρ_ji| over the orbitals that are left. In a true state it is at most p (1 − p). */
  private double coupling(int i) {
    double re = 0;
    double im = 0;
    for (int j = 0; j < i; j++) {
      rest.get(i, j, number).multiply(rest.get(j, i), rest.getImaginary(j, i));
      re += number.re;
      im += number.im;
    }
    return number.set(re, im).abs();
  }

  /**
   * A weight may be near 0 because those of the pictures that follow from it cancel. These are
   * about as large as the coupling, and drawing them too rarely would give an infinite variance.
   */
  private static double importance(Scalar weight, double coupling) {
    return weight.abs() < IMPOSSIBLE ? 0 : Math.max(weight.abs(), coupling);
  }
}
