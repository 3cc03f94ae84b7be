/** The sampler of classical spins. Internal: it may change in any release. */
@NullMarked
package dqmc.engine.internal.ising;

import org.jspecify.annotations.NullMarked;
