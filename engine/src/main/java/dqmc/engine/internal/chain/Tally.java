package dqmc.engine.internal.chain;

/** The moves of a sampler so far, and the state of its error monitor. */
public record Tally(
    long proposed,
    long accepted,
    long globalProposed,
    long globalAccepted,
    double worstDrift,
    double blockSlices) {}
