package dqmc.analysis.internal.manual;

import java.util.List;
import java.util.Locale;

/** A section of the manual's page on warnings, named like its heading. */
public enum Topic {
  TOO_FEW_BINS,
  CORRELATED_BINS,
  SHORT_WARM_UP,
  CHAINS_DISAGREE,
  HEAVY_TAILS,
  LOST_SIGN,
  FROZEN_CHARGE_OR_SPIN,
  RARE_PATHS,
  HIGHER_SPIN,
  SMALL_POPULATION,
  MISSED_FILLING,
  DRIFT,
  LONG_TIME_STEP,
  MIXED_TIME_STEPS,
  MISSED_GOAL,
  RARE_SWAPS,
  FEW_SNAPSHOTS,
  GAPS_IN_A_HISTOGRAM,
  UNINTENDED_TERMS,
  POOR_FIT,
  CROSSINGS_AND_COLLAPSES,
  NO_PEAK,
  DOUBTFUL_SPECTRUM,
  DOUBTFUL_GAP,
  NO_HOT_RUNS,
  DATA_FILES,
  SCRIPTS,
  STORED_RUNS,
  SLOW_MACHINE,
  CLUSTER_JOBS;

  public static final String PAGE = "docs/how-to/warnings.md";

  public String anchor() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The warning with the place of this section, unless it names one already. */
  public String cite(String warning) {
    return warning.contains(PAGE) ? warning : warning + " (see " + PAGE + "#" + anchor() + ")";
  }

  public List<String> citeAll(List<String> warnings) {
    return warnings.stream().map(this::cite).toList();
  }
}
