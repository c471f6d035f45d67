package lacuna.solver.longrange;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import lacuna.core.ArrayShape;
import lacuna.core.PixelBox;
import lacuna.core.PlaneFilters;
import lacuna.core.RobustScale;
import lacuna.solver.MaskedVolume;

/**
 * A dense copy of the part of a plane in which some tiles look for matches, and of the same part of
 * the neighbouring planes. Missing pixels hold an earlier, rougher estimate, and the image is
 * mirrored at its border.
 */
final class SearchWindow {
  /** A pilot this deep in a hole is of no use as a source. */
  private static final float USELESS_DEPTH = 3;

  private static final int SCALE_SAMPLES = 4000;

  /** The extent along x and y, and the number of planes. The tiles' own plane is the first. */
  final ArrayShape shape;

  /** The position in the volume of the first pixel. */
  final int left;

  final int top;
  final float[][] channels;

  /** The mean of the channels, by which matches are found. */
  final float[] grey;

  /** The own plane's grey values at half, a quarter and an eighth of the resolution. */
  final float[][] pyramid = new float[4][];

  final ArrayShape[] levels = new ArrayShape[pyramid.length];

  /** Each pixel's distance to a known one in its plane. */
  final float[] depth;

  /** The mean over the tile around each pixel of how useless a source it is, from 0 to 1. */
  final float[] gaps;

  private final int[] size;
  private final RobustScale scale;
  private float lowest = Float.POSITIVE_INFINITY;
  private float highest = Float.NEGATIVE_INFINITY;

  /** Reads a box in some planes, the own one first. */
  SearchWindow(MaskedVolume volume, SparseValues pilot, PixelBox box, int[] planes) {
    size = volume.size();
    left = box.start[0];
    top = box.start[1];
    shape = new ArrayShape(box.shape.size[0], box.shape.size[1], planes.length);
    channels = new float[volume.channels()][shape.count];
    depth = new float[shape.count];
    scale = fitScale(volume.access(), pilot, planes[0]);
    read(volume.access(), pilot, planes);
    measureDepth();
    grey = channels.length == 1 ? channels[0] : new float[shape.count];
    for (int c = 0; channels.length > 1 && c < channels.length; c++) {
      for (int i = 0; i < grey.length; i++) {
        grey[i] += channels[c][i] / channels.length;
      }
    }
    float[] useless = new float[shape.count];
    float area = (HoleTile.SIDE + 1) * (HoleTile.SIDE + 1);
    for (int i = 0; i < useless.length; i++) {
      useless[i] = Math.min(1, depth[i] / USELESS_DEPTH) / area;
    }
    gaps = PlaneFilters.boxSum(useless, shape, HoleTile.SIDE / 2);
    levels[0] = new ArrayShape(shape.size[0], shape.size[1]);
    pyramid[0] = grey;
    Arrays.fill(useless, 1);
    for (int level = 1; level < pyramid.length; level++) {
      pyramid[level] = PlaneFilters.halve(pyramid[level - 1], useless, levels[level - 1], 0);
      levels[level] = PlaneFilters.halved(levels[level - 1], 0);
    }
  }

  /** Returns a prediction in the image's units, and within the range of this window. */
  double undo(double prediction) {
    return scale.undo(Math.max(lowest, Math.min(highest, prediction)));
  }

  /** Returns the size in the image's units of one unit of this window's scale, at some value. */
  double slope(double value) {
    return scale.slope(Math.max(lowest, Math.min(highest, value)));
  }

  /** Returns whether a position in the window lies in the image, and not in its mirror image. */
  boolean isInImage(int x, int y) {
    return x + left >= 0 && x + left < size[0] && y + top >= 0 && y + top < size[1];
  }

  /** Returns the first position along x or y, in the window, that lies in the image. */
  int imageStart(int axis) {
    return axis == 0 ? -left : -top;
  }

  int imageEnd(int axis) {
    return imageStart(axis) + size[axis];
  }

  private int mirror(int position, int axis) {
    int folded = Math.floorMod(position, 2 * size[axis]);
    return folded < size[axis] ? folded : 2 * size[axis] - 1 - folded;
  }

  private RobustScale fitScale(MaskedVolume.Access access, SparseValues pilot, int plane) {
    int from = Math.max(0, left);
    double[] line = new double[Math.min(size[0], left + shape.size[0]) - from];
    int step = (int) Math.sqrt((double) shape.stride[2] / SCALE_SAMPLES) | 1;
    DoubleStream.Builder sample = DoubleStream.builder();
    for (int y = Math.max(0, top); y < Math.min(size[1], top + shape.size[1]); y += step) {
      for (int c = 0; c < channels.length; c++) {
        pilot.readOver(access, c, plane * size[1] + y, from, line.length, line);
        for (int x = 0; x < line.length; x += step) {
          sample.add(line[x]);
        }
      }
    }
    return new RobustScale(sample.build().toArray());
  }

  private void read(MaskedVolume.Access access, SparseValues pilot, int[] planes) {
    int[] columns = ArrayShape.vector(shape.size[0], x -> mirror(left + x, 0));
    int from = Arrays.stream(columns).min().orElse(0);
    int to = Arrays.stream(columns).max().orElse(0) + 1;
    double[] line = new double[to - from];
    for (int at = 0; at < shape.count; at += columns.length) {
      int row = planes[at / shape.stride[2]] * size[1] + mirror(top + shape.coordinate(at, 1), 1);
      for (int c = 0; c < channels.length; c++) {
        pilot.readOver(access, c, row, from, line.length, line);
        for (int x = 0; x < columns.length; x++) {
          float value = scale.apply(line[columns[x] - from]);
          channels[c][at + x] = value;
          lowest = value < lowest ? value : lowest;
          highest = value > highest ? value : highest;
        }
      }
      Arrays.fill(line, 0);
      pilot.forEachRun(
          row,
          from,
          line.length,
          (same, x, length, index) -> Arrays.fill(line, x - from, x - from + length, shape.count));
      for (int x = 0; x < columns.length; x++) {
        depth[at + x] = (float) line[columns[x] - from];
      }
    }
  }

  /** The chamfer distance transform, in a forward and a backward pass over each plane. */
  private void measureDepth() {
    int width = shape.size[0];
    for (int plane = 0; plane < shape.count; plane += shape.stride[2]) {
      for (int sign = 1; sign >= -1; sign -= 2) {
        int first = sign > 0 ? plane : plane + shape.stride[2] - 1;
        for (int k = width + 1; k < shape.stride[2]; k++) {
          int i = first + sign * k;
          if (depth[i] > 0 && k % width > 0 && k % width < width - 1) {
            int above = i - sign * width;
            float axial = Math.min(depth[i - sign], depth[above]) + 1;
            float diagonal = Math.min(depth[above - 1], depth[above + 1]) + 1.4f;
            depth[i] = Math.min(depth[i], Math.min(axial, diagonal));
          }
        }
      }
    }
  }
}
