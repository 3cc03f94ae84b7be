/** The constrained path in a ground state: a branching random walk of Slater determinants. */
@NullMarked
package dqmc.engine.internal.walk;

import org.jspecify.annotations.NullMarked;
