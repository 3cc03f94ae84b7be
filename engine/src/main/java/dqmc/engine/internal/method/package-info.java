/** Internal: what every method of sampling has in common. */
@NullMarked
package dqmc.engine.internal.method;

import org.jspecify.annotations.NullMarked;
