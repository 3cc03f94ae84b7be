/** Internal: exact diagonalization. */
@NullMarked
package dqmc.engine.internal.exact;

import org.jspecify.annotations.NullMarked;
