package lacuna.imagej.mask;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Links ROIs on some planes of a series into tracks, and marks the planes between. The ROIs of each
 * plane are paired with the ends of the earlier tracks, the nearest pairs first, and any that is
 * left over starts a track. Between two ROIs, their bounding rectangle moves and grows linearly,
 * and has the pixels of both shapes, each stretched to fit it.
 */
final class RoiTracks {
  private final int width;
  private final int height;
  private final Map<Integer, List<Mark>> byPlane = new TreeMap<>();

  private static final class Mark {
    final RoiRasterizer pixels;
    final Rectangle bounds;
    final int plane;

    Mark(RoiRasterizer pixels, int plane) {
      this.pixels = pixels;
      this.plane = plane;
      bounds = pixels.bounds();
    }

    double distance(Mark other) {
      return Math.hypot(
          bounds.getCenterX() - other.bounds.getCenterX(),
          bounds.getCenterY() - other.bounds.getCenterY());
    }
  }

  RoiTracks(int width, int height) {
    this.width = width;
    this.height = height;
  }

  /** Adds a ROI's pixels, of which there is at least one. */
  void add(RoiRasterizer pixels, int plane) {
    byPlane.computeIfAbsent(plane, key -> new ArrayList<>()).add(new Mark(pixels, plane));
  }

  /** Hands over the pixels of each plane between two linked ROIs. Returns the number of links. */
  int interpolate(BiConsumer<RoiRasterizer, Integer> consumer) {
    Set<Mark> ends = new LinkedHashSet<>();
    int links = 0;
    for (List<Mark> marks : byPlane.values()) {
      List<Mark[]> pairs = new ArrayList<>();
      ends.forEach(end -> marks.forEach(mark -> pairs.add(new Mark[] {end, mark})));
      pairs.sort(Comparator.comparingDouble(pair -> pair[0].distance(pair[1])));
      Set<Mark> linked = new HashSet<>();
      for (Mark[] pair : pairs) {
        if (ends.contains(pair[0]) && linked.add(pair[1])) {
          ends.remove(pair[0]);
          interpolate(pair[0], pair[1], consumer);
          links++;
        }
      }
      ends.addAll(marks);
    }
    return links;
  }

  private void interpolate(Mark from, Mark to, BiConsumer<RoiRasterizer, Integer> consumer) {
    for (int plane = from.plane + 1; plane < to.plane; plane++) {
      double along = (double) (plane - from.plane) / (to.plane - from.plane);
      Rectangle a = from.bounds;
      Rectangle b = to.bounds;
      int left = between(a.x, b.x, along);
      int top = between(a.y, b.y, along);
      Rectangle box =
          new Rectangle(
              left,
              top,
              Math.max(1, between(a.x + a.width, b.x + b.width, along) - left),
              Math.max(1, between(a.y + a.height, b.y + b.height, along) - top));
      consumer.accept(
          new RoiRasterizer(width, height)
              .addStretched(from.pixels, box)
              .addStretched(to.pixels, box),
          plane);
    }
  }

  private static int between(int from, int to, double along) {
    return (int) Math.round(from + along * (to - from));
  }
}
