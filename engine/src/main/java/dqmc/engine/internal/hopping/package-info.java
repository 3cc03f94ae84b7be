/** Internal: the hopping matrix K and the ways to apply its exponential. */
@NullMarked
package dqmc.engine.internal.hopping;

import org.jspecify.annotations.NullMarked;
