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

  /** Returns the pictures of red, green and blue. If lenient, any three channels count as such. */
  int[][] colourPictures(boolean lenient) {
    return size('C') >= 3 && (colour || (lenient && size('C') == 3)) ? along('C') : new int[0][];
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
    int stride = stride(axis);
    return by(plane -> plane - layout.position(plane, axis) * stride);
  }

  private int stride(char axis) {
    return IntStream.range(0, size(axis) > 1 ? planes : 0)
        .filter(plane -> layout.position(plane, axis) == 1)
        .findFirst()
        .orElse(0);
  }

  /** Returns the axis along which planes follow each other: time or, if there is none, depth. */
  private char sequenceAxis() {
    return size('T') > 1 ? 'T' : 'Z';
  }

  int[][] sequences() {
    return along(sequenceAxis());
  }

  /** Returns the planes just before and after one in its sequence. */
  int[] adjacent(int plane) {
    char axis = sequenceAxis();
    int position = layout.position(plane, axis);
    return IntStream.of(-1, 1)
        .filter(step -> position + step >= 0 && position + step < size(axis))
        .map(step -> plane + step * stride(axis))
        .toArray();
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
