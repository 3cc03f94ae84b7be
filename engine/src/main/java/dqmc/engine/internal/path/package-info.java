/**
 * A path of fields, and its sweep under the error monitor. Internal: it may change in any release.
 */
@NullMarked
package dqmc.engine.internal.path;

import org.jspecify.annotations.NullMarked;
