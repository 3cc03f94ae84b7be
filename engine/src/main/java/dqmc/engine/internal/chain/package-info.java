/** Internal: what every kind of chain shares: bins, random streams and saved state. */
@NullMarked
package dqmc.engine.internal.chain;

import org.jspecify.annotations.NullMarked;
