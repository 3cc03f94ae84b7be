package dqmc.analysis.plot;

import java.awt.geom.Rectangle2D;
import java.util.List;

/**
 * Where a box lies in a frame, in shares of it from the lower left. For a named place they are the
 * shares of the room that the box leaves; otherwise they are the box's own corner.
 */
record Place(String name, double x, double y) {
  static final Place NONE = new Place("none", 0, 0);
  static final Place OUTSIDE = new Place("outside", 0, 0);
  static final Place BEST = new Place("best", 0, 0);

  /** As matplotlib names them, in the order of preference. */
  static final List<Place> INSIDE =
      List.of(
          new Place("upper right", 1, 1),
          new Place("upper left", 0, 1),
          new Place("lower left", 0, 0),
          new Place("lower right", 1, 0),
          new Place("center right", 1, 0.5),
          new Place("center left", 0, 0.5),
          new Place("upper center", 0.5, 1),
          new Place("lower center", 0.5, 0),
          new Place("center", 0.5, 0.5));

  static Place named(String name, List<Place> places) {
    List<String> names = places.stream().map(Place::name).toList();
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "there is no place \"" + name + "\"; there are " + String.join(", ", names));
    }
    return places.get(names.indexOf(name));
  }

  static Place at(Number left, Number bottom) {
    Place place = new Place("", left.doubleValue(), bottom.doubleValue());
    if (!(place.x >= 0 && place.x < 1 && place.y >= 0 && place.y < 1)) {
      throw new IllegalArgumentException(
          "a place is given in shares of the frame, from 0 to 1, not as " + left + ", " + bottom);
    }
    return place;
  }

  Rectangle2D box(Rectangle2D frame, double width, double height, double padding) {
    double left =
        name.isEmpty()
            ? x * frame.getWidth()
            : padding + x * (frame.getWidth() - width - 2 * padding);
    double bottom =
        name.isEmpty()
            ? y * frame.getHeight()
            : padding + y * (frame.getHeight() - height - 2 * padding);
    return new Rectangle2D.Double(
        frame.getX() + left, frame.getMaxY() - bottom - height, width, height);
  }
}
