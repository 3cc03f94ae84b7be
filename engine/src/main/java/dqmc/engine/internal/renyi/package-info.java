/** Two replicas whose overlap gives a Rényi entropy. Internal: it may change in any release. */
@NullMarked
package dqmc.engine.internal.renyi;

import org.jspecify.annotations.NullMarked;
