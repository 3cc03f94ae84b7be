/** Internal: which features each ensemble and method takes. */
@NullMarked
package dqmc.engine.internal.support;

import org.jspecify.annotations.NullMarked;
