package dqmc.engine.internal.term;

import org.apache.commons.math3.complex.Complex;

/** element · c†_from c_to + H.c., between two {@link Mode}s. */
public record Hop(int from, int to, Complex element) {}
