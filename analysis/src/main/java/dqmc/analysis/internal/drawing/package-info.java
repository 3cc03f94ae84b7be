/** Shapes and formulas on a page, as PNG, SVG or PDF. Not part of the API. */
@NullMarked
package dqmc.analysis.internal.drawing;

import org.jspecify.annotations.NullMarked;
