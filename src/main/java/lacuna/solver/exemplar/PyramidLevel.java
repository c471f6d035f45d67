package lacuna.solver.exemplar;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.PixelBox;
import lacuna.core.PlaneFilters;
import lacuna.core.RobustScale;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * A dense copy of a box of the volume at one resolution, with a border around it.
 *
 * <p>Besides the channels it has two texture features, the local means of |∂x u| and |∂y u| at full
 * resolution (Newson et al. 2017, doi:10.5201/ipol.2017.189). Without them coarse levels cannot
 * tell rough from smooth, and smooth patches win.
 */
final class PyramidLevel {
  private static final int FEATURES = 2;
  private static final int LOCAL_RADIUS = 2;

  final ArrayShape shape;
  final int channels;

  /** The channels, then the texture features. */
  final float[][] planes;

  /** 1 where there is data, and otherwise 0. */
  final float[] known;

  /** 1 at the pixels to synthesise, and otherwise 0. */
  final float[] hole;

  /** The position in the volume, in this level's pixels, of the array's first element. */
  final double[] origin;

  private PyramidLevel(ArrayShape shape, int channels, double[] origin) {
    this.shape = shape;
    this.channels = channels;
    this.origin = origin;
    planes = new float[channels + FEATURES][shape.count];
    known = new float[shape.count];
    hole = new float[shape.count];
  }

  /** Reads the pixels of a box that are data, and marks a set of others as the hole. */
  static PyramidLevel read(
      MaskedVolume volume,
      PixelBox box,
      RunLengthMask data,
      RunLengthMask hole,
      RobustScale scale) {
    int axes = box.start.length;
    double[] origin = new double[axes];
    Arrays.setAll(origin, axis -> box.start[axis] - PatchGeometry.border(axis));
    PyramidLevel level =
        new PyramidLevel(
            ArrayShape.of(axes, axis -> box.shape.size[axis] + 2 * PatchGeometry.border(axis)),
            volume.channels(),
            origin);
    MaskedVolume.Access access = volume.access();
    double[] line = new double[box.shape.size[0]];
    box.forEachRun(
        data,
        (row, x, length, index) -> {
          int at = level.indexOf(box, index);
          Arrays.fill(level.known, at, at + length, 1);
          for (int c = 0; c < level.channels; c++) {
            access.read(c, row, x, length, line);
            for (int i = 0; i < length; i++) {
              level.planes[c][at + i] = scale.apply(line[i]);
            }
          }
        });
    box.forEachRun(
        hole,
        (row, x, length, index) -> {
          int at = level.indexOf(box, index);
          Arrays.fill(level.hole, at, at + length, 1);
        });
    for (int axis = 0; axis < FEATURES; axis++) {
      level.measureTexture(axis);
    }
    return level;
  }

  /** Returns where a pixel of the box that was read lies in this level's arrays. */
  int indexOf(PixelBox box, int index) {
    return shape.index(axis -> box.shape.coordinate(index, axis) + PatchGeometry.border(axis));
  }

  private void measureTexture(int axis) {
    int step = shape.stride[axis];
    float[] differences = new float[shape.count];
    float[] counts = new float[shape.count];
    for (int i = 0; i < shape.count - step; i++) {
      counts[i] = known[i] * known[i + step];
    }
    for (int c = 0; c < channels; c++) {
      float[] plane = planes[c];
      for (int i = 0; i < shape.count - step; i++) {
        differences[i] += counts[i] * Math.abs(plane[i + step] - plane[i]) / channels;
      }
    }
    float[] means = planes[channels + axis];
    float[] sums = PlaneFilters.boxSum(differences, shape, LOCAL_RADIUS);
    float[] totals = PlaneFilters.boxSum(counts, shape, LOCAL_RADIUS);
    for (int i = 0; i < means.length; i++) {
      means[i] = sums[i] / Math.max(1, totals[i]);
    }
  }

  /**
   * Gives the pixels without data a value, so that patches can be compared: that of a plane next to
   * them, or else the mean of those nearby.
   */
  void bridgeGaps() {
    float[] totals = PlaneFilters.boxSum(known, shape, LOCAL_RADIUS);
    for (int c = 0; c < channels; c++) {
      float[] sums = PlaneFilters.boxSum(planes[c], shape, LOCAL_RADIUS);
      for (int i = 0; i < sums.length; i++) {
        if (known[i] == 0) {
          planes[c][i] = sums[i] / Math.max(1, totals[i]);
        }
      }
    }
    int[] steps = PatchGeometry.neighbours(shape);
    for (int k = 4; k < steps.length; k++) {
      for (int i = Math.max(0, -steps[k]); i < shape.count - Math.max(0, steps[k]); i++) {
        for (int p = 0; known[i] == 0 && known[i + steps[k]] > 0 && p < planes.length; p++) {
          planes[p][i] = planes[p][i + steps[k]];
        }
      }
    }
  }

  /** Returns the level with half the resolution in x and y. */
  PyramidLevel coarser() {
    int border = PatchGeometry.BORDER;
    double[] corner = origin.clone();
    for (int axis = 0; axis < 2; axis++) {
      corner[axis] = (origin[axis] + border) / 2 - border;
    }
    PyramidLevel next = new PyramidLevel(PlaneFilters.halved(shape, border), channels, corner);
    float[] data = PlaneFilters.halve(known, known, shape, border);
    float[] missing = PlaneFilters.halve(hole, hole, shape, border);
    for (int i = 0; i < data.length; i++) {
      next.known[i] = data[i] > 0.2f && data[i] >= missing[i] ? 1 : 0;
      next.hole[i] = next.known[i] == 0 && missing[i] > 0.1f ? 1 : 0;
    }
    for (int p = 0; p < planes.length; p++) {
      float[] sums = PlaneFilters.halve(planes[p], known, shape, border);
      for (int i = 0; i < sums.length; i++) {
        next.planes[p][i] = next.known[i] > 0 ? sums[i] / data[i] : 0;
      }
    }
    return next;
  }

  /** Returns the indices at which a plane of flags is set. */
  static int[] indicesOf(float[] flags) {
    int[] indices = new int[flags.length];
    int count = 0;
    for (int i = 0; i < flags.length; i++) {
      if (flags[i] > 0) {
        indices[count++] = i;
      }
    }
    return Arrays.copyOf(indices, count);
  }

  /** Returns how many steps each pixel of the hole lies from data; 0 if no path leads there. */
  int[] depths() {
    int[] depths = new int[shape.count];
    int[] steps = PatchGeometry.neighbours(shape);
    int[] pixels = indicesOf(hole);
    int[] queue = new int[pixels.length];
    int count = 0;
    for (int pixel : pixels) {
      for (int step : steps) {
        if (known[pixel + step] > 0 && depths[pixel] == 0) {
          depths[pixel] = 1;
          queue[count++] = pixel;
        }
      }
    }
    for (int done = 0; done < count; done++) {
      for (int step : steps) {
        int next = queue[done] + step;
        if (hole[next] > 0 && depths[next] == 0) {
          depths[next] = depths[queue[done]] + 1;
          queue[count++] = next;
        }
      }
    }
    return depths;
  }
}
