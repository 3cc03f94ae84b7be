/**
 * The constrained path, which trades the sign problem for a bias. Internal: it may change in any
 * release.
 */
@NullMarked
package dqmc.engine.internal.constrained;

import org.jspecify.annotations.NullMarked;
