/** Internal: Green's functions: updating, wrapping and computing them afresh. */
@NullMarked
package dqmc.engine.internal.green;

import org.jspecify.annotations.NullMarked;
