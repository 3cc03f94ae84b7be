/** The search for a charge or a spin that is frozen. Internal: it may change in any release. */
@NullMarked
package dqmc.engine.internal.sectors;

import org.jspecify.annotations.NullMarked;
