package dqmc.analysis.value;

/** A number with an error bar. */
public interface Uncertain {
  double getMean();

  /** One standard deviation; NaN if there is none. */
  double getError();
}
