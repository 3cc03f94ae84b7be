package dqmc.engine;

import dqmc.engine.internal.chain.BinAccumulator;
import dqmc.engine.internal.chain.Excursion;
import dqmc.engine.internal.chain.Pictures;
import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The bins of one chain, in the order of their sweeps. Immutable. */
public final class ChainResult {
  /** Opens the list of excursions, where a state without any has its number of sweeps. */
  private static final long EXCURSIONS = -1;

  /** Opens the states of the companions, which come before all else. */
  private static final long COMPANIONS = -2;

  /** Opens the pictures, which come before the excursions. */
  private static final long PICTURES = -3;

  private static final int MOST_COMPANIONS = 8;

  private final long sweeps;
  private final List<DoubleBuffer> sums;
  private final Statistics statistics;

  private final List<Excursion> excursions;
  private final Pictures pictures;
  private final List<Optional<ChainResult>> companions;

  ChainResult(
      long sweeps,
      List<DoubleBuffer> sums,
      Statistics statistics,
      List<Excursion> excursions,
      Pictures pictures,
      List<Optional<ChainResult>> companions) {
    this.pictures = pictures;
    this.companions = companions;
    this.excursions = excursions;
    this.sweeps = sweeps;
    this.sums = sums;
    this.statistics = statistics;
  }

  /**
   * The result within the bytes of {@link Chain#save}.
   *
   * @throws IllegalArgumentException if they hold none
   */
  public static ChainResult read(byte[] state) {
    return read(new StateReader(state));
  }

  /**
   * The result within the bytes of {@link Chain#save}. The bins of a file that is mapped into
   * memory stay in it.
   */
  public static ChainResult read(ByteBuffer state) {
    return read(new StateReader(state));
  }

  static List<ByteBuffer> readCompanions(StateReader in) {
    return Stream.generate(in::part)
        .limit(in.skips(COMPANIONS) ? in.integer(1, MOST_COMPANIONS) : 0)
        .toList();
  }

  static void writeCompanions(StateWriter out, List<byte[]> states) {
    if (!states.isEmpty()) {
      out.counts(COMPANIONS);
      out.integers(states.size());
      states.forEach(out::bytes);
    }
  }

  static ChainResult read(StateReader in) {
    List<Optional<ChainResult>> companions = new ArrayList<>();
    for (ByteBuffer state : readCompanions(in)) {
      StateReader own = new StateReader(state);
      StateReader.check(!own.hasMore() || readCompanions(own).isEmpty(), "a companion has another");
      companions.add(own.hasMore() ? Optional.of(read(own)) : Optional.empty());
    }
    Pictures pictures = in.skips(PICTURES) ? Pictures.read(in) : Pictures.NONE;
    List<Excursion> excursions =
        Stream.generate(() -> Excursion.read(in))
            .limit(in.skips(EXCURSIONS) ? in.integer(1, Excursion.MOST) : 0)
            .toList();
    long sweeps = in.count();
    Statistics statistics =
        new Statistics(in.count(), in.count(), in.count(), in.count(), in.number(), in.number());
    List<DoubleBuffer> sums = new ArrayList<>();
    for (int bin = 0; bin < BinAccumulator.binCount(sweeps); bin++) {
      sums.add(in.view());
      StateReader.check(sums.get(bin).limit() == sums.get(0).limit(), "its bins differ in length");
    }
    return new ChainResult(sweeps, sums, statistics, excursions, pictures, companions);
  }

  void write(StateWriter out) {
    if (pictures.areTaken()) {
      out.counts(PICTURES);
      pictures.write(out);
    }
    if (!excursions.isEmpty()) {
      out.counts(EXCURSIONS);
      out.integers(excursions.size());
      excursions.forEach(excursion -> excursion.write(out));
    }
    out.counts(
        sweeps,
        statistics.proposed(),
        statistics.accepted(),
        statistics.globalProposed(),
        statistics.globalAccepted());
    out.numbers(statistics.worstDrift(), statistics.blockSlices());
    for (int bin = 0; bin < bins(); bin++) {
      out.array(sum(bin));
    }
  }

  /** The number of measured sweeps. */
  public long sweeps() {
    return sweeps;
  }

  public int bins() {
    return sums.size();
  }

  /** The sweeps in a bin: the same for all but the last, which may have fewer. */
  public long count(int bin) {
    long size = BinAccumulator.binSize(sweeps);
    return Math.min(size, sweeps - bin * size);
  }

  /** The sum of a bin's samples. */
  public double[] sum(int bin) {
    double[] copy = new double[sums.get(bin).limit()];
    sums.get(bin).get(0, copy);
    return copy;
  }

  /** The sum of a bin's samples, without a copy. */
  public DoubleBuffer view(int bin) {
    return sums.get(bin).asReadOnlyBuffer();
  }

  public Statistics statistics() {
    return statistics;
  }

  /** Internal: what the warm-up learned of the neighboring sectors. */
  public List<Excursion> excursions() {
    return excursions;
  }

  /** Internal. */
  public Pictures pictures() {
    return pictures;
  }

  /** Internal: the results of the chains that accompany this one; empty for one that failed. */
  public List<Optional<ChainResult>> companions() {
    return companions;
  }
}
