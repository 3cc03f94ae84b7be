package dqmc.analysis.plot;

/** A named place on the horizontal axis. */
public record Mark(String name, double position) {}
