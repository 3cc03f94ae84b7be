/** Internal: a Hamiltonian as plain data: a sum of terms. */
@NullMarked
package dqmc.engine.internal.term;

import org.jspecify.annotations.NullMarked;
