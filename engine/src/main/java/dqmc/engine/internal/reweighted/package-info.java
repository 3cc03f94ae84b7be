/** Internal: sampling by the magnitude of the weight, which is exact. */
@NullMarked
package dqmc.engine.internal.reweighted;

import org.jspecify.annotations.NullMarked;
