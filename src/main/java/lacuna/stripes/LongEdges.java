package lacuna.stripes;

import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the specimen's edges that run along the stripes for most of a tile, as the wall of a
 * cylinder does in a sinogram. Across a stripe the level comes back, and across an edge it does
 * not.
 */
final class LongEdges {
  /** The level on each side is the median of so many columns, which ignores narrower stripes. */
  private static final int SIDE = 15;

  /** The differences of each column are summarised by their median in so many bands of rows. */
  private static final int BANDS = 15;

  /** A step counts as an edge from so many times the median step on. */
  private static final double OUTLIER = 8;

  /** A straight edge's step varies from band to band by less than this share of it. */
  private static final double MOST_VARIATION = 0.7;

  private LongEdges() {}

  /** Returns the image of a tile's long edges alone, if it has any. */
  static Optional<float[][]> find(ShearedTile tile) {
    float[] edges = profile(tile);
    float[][] rows = new float[tile.height()][];
    Arrays.fill(rows, edges);
    return FloatRows.dot(edges, edges) > 0 ? Optional.of(rows) : Optional.empty();
  }

  private static float[] profile(ShearedTile tile) {
    float[][] bands = FloatRows.resample(tile.values, BANDS);
    float[][] columns = FloatRows.transpose(FloatRows.differences(bands));
    int width = columns.length;
    float[] profile = new float[width];
    for (int x = 1; x < width; x++) {
      profile[x] = profile[x - 1] + median(columns[x - 1]);
    }
    float[] levels = new float[width];
    float[] window = new float[SIDE];
    for (int x = 0; x < width; x++) {
      FloatRows.shift(window, profile, x - SIDE / 2);
      levels[x] = median(window);
    }
    float[] steps = new float[width];
    for (int x = 0; x < width; x++) {
      steps[x] = Math.abs(step(levels, x));
    }
    float[][] known = FloatRows.resample(tile.known, 1);
    double limit = OUTLIER * FloatRows.median(new float[][] {steps}, known) + 1e-6;
    float[] edges = new float[width];
    for (int x = 0; x + 1 < width; x++) {
      double certainty = Math.max(0, Math.min(1, steps[x] / limit - 1));
      certainty *= certainty > 0 && isStraight(bands, x) ? 1 : 0;
      edges[x + 1] = edges[x] + (float) certainty * (levels[x + 1] - levels[x]);
    }
    return edges;
  }

  /** Returns whether the step at a column is about the same in nearly all bands. */
  private static boolean isStraight(float[][] bands, int x) {
    float[] steps = new float[BANDS];
    for (int n = 0; n < BANDS; n++) {
      steps[n] = step(bands[n], x);
    }
    float middle = median(steps);
    return steps[BANDS - 2] - steps[1] < MOST_VARIATION * Math.abs(middle);
  }

  /** Returns the rise over the seven columns around the gap between a column and the next. */
  private static float step(float[] row, int x) {
    return row[Math.min(row.length - 1, x + 4)] - row[Math.max(0, x - 3)];
  }

  /** Sorts some values, and returns the middle one. */
  private static float median(float[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
