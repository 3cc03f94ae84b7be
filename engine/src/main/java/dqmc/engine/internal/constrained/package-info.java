/** Internal: the constrained path, which trades the sign problem for a bias. */
@NullMarked
package dqmc.engine.internal.constrained;

import org.jspecify.annotations.NullMarked;
