/** Internal: two replicas whose overlap gives a Rényi entropy. */
@NullMarked
package dqmc.engine.internal.renyi;

import org.jspecify.annotations.NullMarked;
