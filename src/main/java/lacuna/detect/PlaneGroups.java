package lacuna.detect;

import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.region.AxisLayout;

/** Groups the planes of an image by its axes. */
public final class PlaneGroups {
  private final AxisLayout layout;
  private final int planes;

  /** Whether the channels are the colours of one picture, which share their defects. */
  final boolean colour;

  public PlaneGroups(AxisLayout layout, int planes, boolean colour) {
    this.layout = layout;
    this.planes = planes;
    this.colour = colour;
  }

  /** Returns the planes that are judged together: the colours of a picture, or each by itself. */
  int[][] pictures() {
    return colour ? along('C') : by(plane -> plane);
  }

  /** Returns the planes of each channel. */
  int[][] channels() {
    return by(this::channel);
  }

  int channel(int plane) {
    return layout.position(plane, 'C');
  }

  /** Returns the sequences of planes along an axis. */
  int[][] along(char axis) {
    int stride =
        IntStream.range(0, planes)
            .filter(plane -> layout.position(plane, axis) == 1)
            .findFirst()
            .orElse(0);
    return by(plane -> plane - layout.position(plane, axis) * stride);
  }

  int size(char axis) {
    return layout.size(axis);
  }

  private int[][] by(IntUnaryOperator key) {
    return IntStream.range(0, planes)
        .boxed()
        .collect(Collectors.groupingBy(key::applyAsInt, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(group -> group.stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }
}
