/** Internal: the sampler of classical spins. */
@NullMarked
package dqmc.engine.internal.ising;

import org.jspecify.annotations.NullMarked;
