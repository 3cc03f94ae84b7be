/**
 * From terms to fields, and the symmetries that these keep. Internal: it may change in any release.
 */
@NullMarked
package dqmc.engine.internal.decoupling;

import org.jspecify.annotations.NullMarked;
