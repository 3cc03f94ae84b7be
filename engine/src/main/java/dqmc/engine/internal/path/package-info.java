/** Internal: a path of fields, and its sweep under the error monitor. */
@NullMarked
package dqmc.engine.internal.path;

import org.jspecify.annotations.NullMarked;
