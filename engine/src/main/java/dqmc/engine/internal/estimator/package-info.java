/**
 * The value of a quantity for one configuration of the fields. Internal: it may change in any
 * release.
 */
@NullMarked
package dqmc.engine.internal.estimator;

import org.jspecify.annotations.NullMarked;
