package lacuna.detect.scratches;

import java.util.Arrays;
import lacuna.detect.PlaneOperations;

/** The strongest straight ridge or valley through each pixel, over many angles and three widths. */
final class RidgeFilter {
  /** The distances from the middle of a line to the sides with which it is compared. */
  static final int[] GAPS = {2, 3, 5};

  private static final int ANGLES = 16;
  private static final int HALF_LENGTH = 6;

  /** How far the line's mean lies above both sides, or below them if negative. */
  final float[][] response;

  /** The mean size of the responses at all angles, in the neighbourhood: the texture. */
  final float[][] texture;

  private final byte[][] shape;

  RidgeFilter(float[][] rows) {
    int width = rows[0].length;
    response = new float[rows.length][width];
    shape = new byte[rows.length][width];
    float[][] sizes = new float[rows.length][width];
    float[][] mean = new float[rows.length][width];
    for (int k = 0; k < ANGLES; k++) {
      double cos = Math.cos(Math.PI * k / ANGLES);
      double sin = Math.sin(Math.PI * k / ANGLES);
      average(rows, cos, sin, mean);
      for (int g = 0; g < GAPS.length; g++) {
        compare(
            mean,
            (int) Math.round(-GAPS[g] * sin),
            (int) Math.round(GAPS[g] * cos),
            (byte) (k * GAPS.length + g),
            sizes);
      }
    }
    texture = PlaneOperations.smooth(sizes, 12);
  }

  private static void average(float[][] rows, double cos, double sin, float[][] mean) {
    int width = rows[0].length;
    for (int y = 0; y < rows.length; y++) {
      Arrays.fill(mean[y], 0);
      for (int t = -HALF_LENGTH; t <= HALF_LENGTH; t++) {
        int dx = (int) Math.round(t * cos);
        float[] row = rows[Math.max(0, Math.min(rows.length - 1, y + (int) Math.round(t * sin)))];
        for (int x = 0; x < width; x++) {
          mean[y][x] += row[Math.max(0, Math.min(width - 1, x + dx))] / (2 * HALF_LENGTH + 1);
        }
      }
    }
  }

  private void compare(float[][] mean, int dx, int dy, byte label, float[][] sizes) {
    int width = mean[0].length;
    for (int y = 0; y < mean.length; y++) {
      float[] one = mean[Math.max(0, Math.min(mean.length - 1, y - dy))];
      float[] other = mean[Math.max(0, Math.min(mean.length - 1, y + dy))];
      for (int x = 0; x < width; x++) {
        double value =
            beyond(
                mean[y][x],
                one[Math.max(0, Math.min(width - 1, x - dx))],
                other[Math.max(0, Math.min(width - 1, x + dx))]);
        sizes[y][x] += (float) Math.abs(value) / (ANGLES * GAPS.length);
        // A wider gap must do clearly better, since it also fits every narrower line.
        if (Math.abs(value)
            > Math.abs(response[y][x])
                * (label % GAPS.length > shape[y][x] % GAPS.length ? 1.25 : 1)) {
          response[y][x] = (float) value;
          shape[y][x] = label;
        }
      }
    }
  }

  /** Returns how far a value lies above both of two others, or below both if negative. */
  static double beyond(double value, double one, double other) {
    return value > one && value > other
        ? value - (one > other ? one : other)
        : value < one && value < other ? value - (one < other ? one : other) : 0;
  }

  double angle(int x, int y) {
    int index = shape[y][x] / GAPS.length;
    return Math.PI * index / ANGLES;
  }

  int gap(int x, int y) {
    return GAPS[shape[y][x] % GAPS.length];
  }
}
