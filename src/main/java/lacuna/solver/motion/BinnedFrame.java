package lacuna.solver.motion;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.solver.grid.VectorKernels;

/**
 * A low-resolution copy of a whole frame, with its channels added up and its uneven illumination
 * subtracted. Two of these give the drift between their frames, by masked normalised
 * cross-correlation (Padfield 2012, doi:10.1109/TIP.2011.2181402).
 */
final class BinnedFrame {
  private static final int LARGEST_SIDE = 128;
  private static final int SEARCHED_SIDE = 32;
  private static final int SEARCHED_DEPTH = 16;

  /**
   * A shift across the whole frame must correlate better by this much, which settles periodic
   * scenes.
   */
  private static final double SHIFT_PENALTY = 0.5;

  private final int width;
  private final int height;

  /** The planes, weighted so that they are 0 where they are unknown, and their weights. */
  private final float[][] values;

  private final float[][] weights;

  /** The size of a bin along x, y and z. */
  private final int[] bin;

  private BinnedFrame(int width, int height, int depth, int... bin) {
    this.width = width;
    this.height = height;
    this.bin = bin;
    values = new float[depth][width * height];
    weights = new float[depth][width * height];
  }

  /**
   * Returns a frame for comparison with another. Only channels that both have count, if there are
   * any, since unlike sums of channels would bias the drift.
   */
  static BinnedFrame of(Film film, int t, int other) {
    int[] shared =
        IntStream.range(0, film.channels)
            .filter(c -> film.isKnown(c, t) && film.isKnown(c, other))
            .toArray();
    int[] channels = shared.length > 0 ? shared : IntStream.range(0, film.channels).toArray();
    int side = 1;
    while (Math.max(film.width, film.height) > LARGEST_SIDE * side
        && Math.min(film.width, film.height) >= 32 * side) {
      side *= 2;
    }
    BinnedFrame frame =
        new BinnedFrame(film.width / side, film.height / side, film.depth, side, side, 1);
    for (int z = 0; z < film.depth; z++) {
      MaskedPlane binned = frame.bin(film, t, z);
      for (int c : channels) {
        float[] shading =
            PyramidFilters.localMean(
                binned.values[c], binned.weights[c], frame.width, frame.height, 4);
        VectorKernels.addProduct(
            frame.values[z],
            1,
            PyramidFilters.combine(1, binned.values[c], -1, shading),
            binned.weights[c],
            shading.length);
        VectorKernels.addScaled(
            frame.weights[z], 1f / channels.length, binned.weights[c], shading.length);
      }
    }
    return frame;
  }

  private MaskedPlane bin(Film film, int t, int z) {
    int side = bin[0];
    MaskedPlane binned = new MaskedPlane(width, height, film.channels);
    for (int y = 0; y < height; y++) {
      MaskedPlane strip = film.read(t, z, new PlaneWindow(0, y * side, width * side, side));
      for (int c = 0; c < film.channels; c++) {
        for (int i = 0; i < strip.values[c].length; i++) {
          binned.values[c][y * width + i % strip.width / side] += strip.values[c][i];
          binned.weights[c][y * width + i % strip.width / side] += strip.weights[c][i];
        }
        for (int at = y * width; at < (y + 1) * width; at++) {
          binned.values[c][at] /= Math.max(1, binned.weights[c][at]);
          binned.weights[c][at] /= side * side;
        }
      }
    }
    return binned;
  }

  private boolean isFlat() {
    return Arrays.stream(values)
        .allMatch(plane -> VectorKernels.dot(plane, plane, 0, plane.length) < 1e-12 * plane.length);
  }

  private BinnedFrame halve() {
    int deep = values.length > SEARCHED_DEPTH ? 2 : 1;
    int wide = Math.max(width, height) > SEARCHED_SIDE && Math.min(width, height) >= 16 ? 2 : 1;
    if (deep * wide == 1) {
      return this;
    }
    BinnedFrame half =
        new BinnedFrame(
            (width + wide - 1) / wide,
            (height + wide - 1) / wide,
            values.length / deep,
            bin[0] * wide,
            bin[1] * wide,
            bin[2] * deep);
    for (int z = 0; z < deep * half.values.length; z++) {
      int count = half.width * half.height;
      VectorKernels.addScaled(
          half.values[z / deep],
          1f / deep,
          wide == 1 ? values[z] : PyramidFilters.halve(values[z], width, height),
          count);
      VectorKernels.addScaled(
          half.weights[z / deep],
          1f / deep,
          wide == 1 ? weights[z] : PyramidFilters.halve(weights[z], width, height),
          count);
    }
    return half;
  }

  /** Returns the correlation with another frame whose content has moved by some bins. */
  double correlation(BinnedFrame other, int... shift) {
    double joint = 0;
    double own = 0;
    double theirs = 0;
    for (int z = Math.max(0, -shift[2]); z < values.length - Math.max(0, shift[2]); z++) {
      float[] a = values[z];
      float[] b = other.values[z + shift[2]];
      float[] aWeight = weights[z];
      float[] bWeight = other.weights[z + shift[2]];
      int offset = shift[1] * width + shift[0];
      for (int y = Math.max(0, -shift[1]); y < height - Math.max(0, shift[1]); y++) {
        for (int i = y * width + Math.max(0, -shift[0]),
                end = (y + 1) * width - Math.max(0, shift[0]);
            i < end;
            i++) {
          float p = a[i] * bWeight[i + offset];
          float q = b[i + offset] * aWeight[i];
          joint += p * q;
          own += p * p;
          theirs += q * q;
        }
      }
    }
    return own > 0 && theirs > 0 ? joint / Math.sqrt(own * theirs) : 0;
  }

  /**
   * Returns the best shift in bins: by a full search on a coarse copy, refined on each finer one.
   */
  private int[] bestShift(BinnedFrame other) {
    BinnedFrame half = halve();
    int[] centre = new int[3];
    int[] reach = {width / 3, height / 3, Math.min(4, values.length / 3)};
    if (half != this) {
      int[] coarse = half.bestShift(other.halve());
      Arrays.setAll(centre, axis -> coarse[axis] * half.bin[axis] / bin[axis]);
      reach = new int[] {1, 1, Math.min(1, values.length / 3)};
    }
    int[] best = centre;
    double most = Double.NEGATIVE_INFINITY;
    for (int z = centre[2] - reach[2]; z <= centre[2] + reach[2]; z++) {
      for (int y = centre[1] - reach[1]; y <= centre[1] + reach[1]; y++) {
        for (int x = centre[0] - reach[0]; x <= centre[0] + reach[0]; x++) {
          double length =
              Math.hypot(
                  Math.hypot((double) x / width, (double) y / height), 0.3 * z / values.length);
          double score = correlation(other, x, y, z) - SHIFT_PENALTY * length;
          if (score > most) {
            most = score;
            best = new int[] {x, y, z};
          }
        }
      }
    }
    return best;
  }

  /**
   * Returns the drift to another frame in pixels along x, y and z, and then the correlation there.
   */
  double[] driftTo(BinnedFrame other) {
    if (isFlat() && other.isFlat()) {
      return new double[] {0, 0, 0, 1};
    }
    int[] shift = bestShift(other);
    double peak = correlation(other, shift);
    double[] drift = {0, 0, 0, peak};
    for (int axis = 0; axis < (values.length > 2 ? 3 : 2); axis++) {
      int[] beside = shift.clone();
      beside[axis]--;
      double before = correlation(other, beside);
      beside[axis] += 2;
      double after = correlation(other, beside);
      double curvature = 2 * peak - before - after;
      double fraction =
          curvature > 0 ? Math.max(-1, Math.min(1, (after - before) / (2 * curvature))) : 0;
      drift[axis] = bin[axis] * (shift[axis] + fraction);
    }
    return drift;
  }
}
