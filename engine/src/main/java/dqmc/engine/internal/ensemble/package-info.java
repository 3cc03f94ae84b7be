/**
 * The ensembles, which close imaginary time at its two ends. Internal: it may change in any
 * release.
 */
@NullMarked
package dqmc.engine.internal.ensemble;

import org.jspecify.annotations.NullMarked;
