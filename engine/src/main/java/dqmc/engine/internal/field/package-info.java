/** Internal: auxiliary fields and their moves. */
@NullMarked
package dqmc.engine.internal.field;

import org.jspecify.annotations.NullMarked;
