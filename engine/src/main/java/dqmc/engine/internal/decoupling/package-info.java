/** Internal: from terms to fields, and the symmetries that these keep. */
@NullMarked
package dqmc.engine.internal.decoupling;

import org.jspecify.annotations.NullMarked;
