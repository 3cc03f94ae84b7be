/** What plots need to know of an estimate. */
@NullMarked
package dqmc.analysis.value;

import org.jspecify.annotations.NullMarked;
