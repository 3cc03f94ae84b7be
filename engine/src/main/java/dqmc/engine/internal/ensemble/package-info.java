/** Internal: the ensembles, which close imaginary time at its two ends. */
@NullMarked
package dqmc.engine.internal.ensemble;

import org.jspecify.annotations.NullMarked;
