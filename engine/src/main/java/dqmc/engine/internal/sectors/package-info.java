/** Internal: the search for a charge or a spin that is frozen. */
@NullMarked
package dqmc.engine.internal.sectors;

import org.jspecify.annotations.NullMarked;
