/** Internal: from Green's functions to samples. */
@NullMarked
package dqmc.engine.internal.measure;

import org.jspecify.annotations.NullMarked;
