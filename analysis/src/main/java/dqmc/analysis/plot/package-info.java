/** Plots with error bars, color maps and panels, as PDF, SVG and PNG. */
@NullMarked
package dqmc.analysis.plot;

import org.jspecify.annotations.NullMarked;
