/**
 * Sampling by the magnitude of the weight, which is exact. Internal: it may change in any release.
 */
@NullMarked
package dqmc.engine.internal.reweighted;

import org.jspecify.annotations.NullMarked;
