/** Internal: dense matrices and vector kernels. */
@NullMarked
package dqmc.engine.internal.linalg;

import org.jspecify.annotations.NullMarked;
