package lacuna.stripes;

import java.util.Arrays;

/** A part of a plane, resampled so that the stripes are its columns and scaled to about [0, 1]. */
final class ShearedTile {
  /** The samples. Those that are not known are interpolated within their row. */
  final float[][] values;

  /** 1 where a sample was measured and can show stripes, and 0 elsewhere. */
  final float[][] known;

  ShearedTile(float[][] values, float[][] known) {
    this.values = values;
    this.known = known;
  }

  /** Returns a tile of some rows, in which NaN is unknown. */
  static ShearedTile of(double[][] rows, IntensityScale scale) {
    float[][] values = new float[rows.length][];
    float[][] known = new float[rows.length][];
    for (int y = 0; y < rows.length; y++) {
      values[y] = scale.apply(rows[y]);
      known[y] = RowGaps.bridge(values[y]);
    }
    return bridgingRows(values, known);
  }

  /** Returns a tile in which each row without a known sample repeats a row beside it. */
  static ShearedTile bridgingRows(float[][] values, float[][] known) {
    int last = -1;
    for (int y = 0; y < values.length; y++) {
      if (FloatRows.mean(known[y]) > 0) {
        Arrays.fill(values, last < 0 ? 0 : y, y, values[y]);
        last = y;
      } else if (last >= 0) {
        values[y] = values[last];
      }
    }
    return new ShearedTile(values, known);
  }

  int width() {
    return values[0].length;
  }

  int height() {
    return values.length;
  }

  ShearedTile without(StripeField stripes) {
    return new ShearedTile(stripes.removeFrom(values), known);
  }

  /** Returns the tile with rows and columns exchanged. */
  ShearedTile transposed() {
    return new ShearedTile(FloatRows.transpose(values), FloatRows.transpose(known));
  }

  /** Returns the means of squares of some side. Only a wholly known square is known. */
  ShearedTile binned(int side) {
    if (side == 1) {
      return this;
    }
    float[][] whole = bin(known, side);
    for (float[] row : whole) {
      for (int x = 0; x < row.length; x++) {
        row[x] = row[x] > 0.99f ? 1 : 0;
      }
    }
    return new ShearedTile(bin(values, side), whole);
  }

  private static float[][] bin(float[][] rows, int side) {
    float[][] columns = FloatRows.transpose(FloatRows.resample(rows, rows.length / side));
    return FloatRows.transpose(FloatRows.resample(columns, columns.length / side));
  }
}
