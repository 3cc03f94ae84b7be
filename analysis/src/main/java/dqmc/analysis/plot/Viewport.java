package dqmc.analysis.plot;

import java.awt.geom.Rectangle2D;

/** From data to places on the page. */
record Viewport(Rectangle2D frame, Scale across, Scale upward) {
  double x(double value) {
    return frame.getX() + across.share(value) * frame.getWidth();
  }

  double y(double value) {
    return frame.getMaxY() - upward.share(value) * frame.getHeight();
  }

  boolean canShow(Series.Datum datum) {
    return across.canShow(datum.x()) && upward.canShow(datum.y());
  }
}
