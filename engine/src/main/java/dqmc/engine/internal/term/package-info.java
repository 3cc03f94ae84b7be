/** A Hamiltonian as plain data: a sum of terms. Internal: it may change in any release. */
@NullMarked
package dqmc.engine.internal.term;

import org.jspecify.annotations.NullMarked;
