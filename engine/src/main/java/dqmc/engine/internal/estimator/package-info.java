/** Internal: the value of a quantity for one configuration of the fields. */
@NullMarked
package dqmc.engine.internal.estimator;

import org.jspecify.annotations.NullMarked;
