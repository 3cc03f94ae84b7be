package dqmc.engine.internal.linalg;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.netlib.util.intW;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Each of the engine's own kernels beside the library's routine, at the shapes of an L × L sweep.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {
      "--add-modules=jdk.incubator.vector",
      "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
      "-XX:ObjectAlignmentInBytes=64",
      "-XX:+UseSerialGC"
    })
@SuppressWarnings("NullAway.Init")
public class KernelBenchmark {
  @Param({"4", "8", "16"})
  public int length;

  private int n;
  private Matrix a;
  private Matrix c;
  private Matrix tall;
  private Matrix work;
  private ColumnReduction reduction;
  private int[] pivots;

  @Setup
  public void fill() {
    n = length * length;
    Random random = new Random(1);
    tall = new Matrix(2 * Matrix.padded(n), n);
    IntStream.range(0, tall.rows * n)
        .forEach(k -> tall.set(k % tall.rows, k / tall.rows, random.nextGaussian()));
    a = new Matrix(n, n);
    a.copyBlock(tall, 0, 0);
    c = a.copy();
    work = tall.copy();
    reduction = new ColumnReduction(n);
    pivots = new int[n];
  }

  private final View factor = new View();

  private void own(int columns, int depth) {
    Gemm.multiply(
        a.view().columns(0, depth), factor.of(a).rows(0, depth), c.view().columns(0, columns));
  }

  private void library(int columns, int depth) {
    NativeBlas.blas()
        .dgemm(
            "N",
            "N",
            n,
            columns,
            depth,
            1,
            a.data,
            a.at(0, 0),
            a.stride,
            a.data,
            a.at(0, 0),
            a.stride,
            0,
            c.data,
            c.at(0, 0),
            c.stride);
  }

  @Benchmark
  public void hoppingOwn() {
    own(length, length);
  }

  @Benchmark
  public void hoppingLibrary() {
    library(length, length);
  }

  @Benchmark
  public void squareOwn() {
    own(n, n);
  }

  @Benchmark
  public void squareLibrary() {
    library(n, n);
  }

  /** The lower block times the inverse of the upper one. */
  @Benchmark
  public void solveOwn() {
    work.copyFrom(tall);
    reduction.reduce(work, a.paddedRows, new LogDeterminant());
  }

  @Benchmark
  public void solveLibrary() {
    work.copyFrom(tall);
    // The binding checks for whole columns, which a block at the bottom of a matrix lacks.
    c.copyBlock(tall, a.paddedRows, 0);
    NativeBlas.lapack()
        .dgesv(
            n,
            n,
            work.data,
            work.at(0, 0),
            work.stride,
            pivots,
            0,
            c.data,
            c.at(0, 0),
            c.stride,
            new intW(0));
  }
}
