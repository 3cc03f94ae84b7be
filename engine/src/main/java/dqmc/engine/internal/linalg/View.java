package dqmc.engine.internal.linalg;

/**
 * A block of a matrix, for the kernels. Its owner makes it once and aims it anew for each use, so
 * that a sweep allocates nothing.
 */
public final class View {
  private static final double[] NOTHING = {};

  double[] data = NOTHING;
  int origin;

  /** The distance to the imaginary parts; 0 if there are none. */
  int imaginary;

  int rows;
  int columns;
  int rowStep;
  int columnStep;

  /** The whole of a matrix, until that is next swapped. */
  public View of(Matrix matrix) {
    imaginary = matrix.imaginary;
    return aim(matrix.data, matrix.at(0, 0), matrix.rows, matrix.columns, matrix.stride);
  }

  /** Columns that follow each other in an array, with imaginary parts from {@code second} on. */
  View ofPacked(double[] elements, int height, int width, int second) {
    imaginary = second;
    return aim(elements, 0, height, width, height);
  }

  @SuppressWarnings("ReferenceEquality")
  private View aim(double[] elements, int first, int height, int width, int stride) {
    // Storing a reference costs a write barrier, and mostly it is the same.
    if (data != elements) {
      data = elements;
    }
    origin = first;
    rows = height;
    columns = width;
    rowStep = 1;
    columnStep = stride;
    return this;
  }

  /** Narrows it to some rows. In a left factor or a result, they take their padding along. */
  public View rows(int first, int count) {
    origin += first * rowStep;
    rows = count;
    return this;
  }

  public View columns(int first, int count) {
    return columns(first, count, 1);
  }

  /** Narrows it to columns that lie {@code spacing} apart. */
  public View columns(int first, int count, int spacing) {
    origin += first * columnStep;
    columns = count;
    columnStep *= spacing;
    return this;
  }

  /** Only a right factor may be transposed. */
  public View transposed() {
    int height = rows;
    int step = rowStep;
    rows = columns;
    rowStep = columnStep;
    columns = height;
    columnStep = step;
    return this;
  }
}
