package lacuna.stripes;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The scales at which neighbouring columns are compared. Each smooths the one before it further, as
 * in the à trous wavelet transform, and the coarser ones keep fewer rows.
 */
enum DifferenceScale {
  PIXEL(0, 1, 1),
  FINE(1, 1, 0.2),
  MEDIUM(2, 2, 0.06),
  COARSE(3, 4, 0.03),
  WIDE(4, 4, 0.02);

  /** The scales, from the finest. */
  static final List<DifferenceScale> ALL = Collections.unmodifiableList(Arrays.asList(values()));

  /** Each level after the first reaches twice as far as the one before. */
  private final int level;

  /** The rows of a tile that make one row at this scale. */
  final int rowStep;

  /** How much a difference counts. At a coarser scale, fewer of them are independent. */
  final double weight;

  DifferenceScale(int level, int rowStep, double weight) {
    this.level = level;
    this.rowStep = rowStep;
    this.weight = weight;
  }

  /** Returns a tile's values at each scale. The first is the argument itself. */
  static float[][][] pyramid(float[][] values) {
    float[][][] levels = new float[values().length][][];
    levels[0] = values;
    for (int s = 1; s < levels.length; s++) {
      levels[s] = ALL.get(s).reduce(levels[s - 1], values.length);
    }
    return levels;
  }

  /** Returns a tile of some height at this scale, given it at the scale before. */
  float[][] reduce(float[][] finer, int height) {
    return FloatRows.smoothAlong(
        smoothAcross(FloatRows.resample(finer, height / rowStep)), tapsAlong());
  }

  /** Returns the distances of the taps that lead from the scale before to this one, in columns. */
  private int[] tapsAcross() {
    return this == PIXEL
        ? new int[0]
        : this == FINE ? new int[] {1, 1} : new int[] {1 << (level - 1)};
  }

  /** Returns the same in this scale's rows. */
  private int[] tapsAlong() {
    int[] taps = tapsAcross();
    Arrays.setAll(taps, n -> taps[n] / rowStep);
    return taps;
  }

  /** Smooths within the rows, in place, from the scale before to this one. */
  float[][] smoothAcross(float[][] rows) {
    return FloatRows.smoothAcross(rows, tapsAcross());
  }

  /** Replaces values by their means within the rows, over about twice this scale. */
  float[][] meanAcross(float[][] rows) {
    return FloatRows.smoothAcross(
        rows, IntStream.rangeClosed(0, Math.max(1, level)).map(n -> 1 << n).toArray());
  }

  /**
   * Returns the factor by which the smoothing up to this scale multiplies a wave, in cycles a
   * pixel.
   */
  double response(double frequency) {
    double response = this == PIXEL ? 1 : ALL.get(level - 1).response(frequency);
    for (int distance : tapsAcross()) {
      response *= 0.5 + 0.5 * StrictMath.cos(2 * Math.PI * frequency * distance);
    }
    return response;
  }
}
