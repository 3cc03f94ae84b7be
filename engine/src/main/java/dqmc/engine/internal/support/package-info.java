/** Which features each ensemble and method takes. Internal: it may change in any release. */
@NullMarked
package dqmc.engine.internal.support;

import org.jspecify.annotations.NullMarked;
