/** What every method of sampling has in common. Internal: it may change in any release. */
@NullMarked
package dqmc.engine.internal.method;

import org.jspecify.annotations.NullMarked;
