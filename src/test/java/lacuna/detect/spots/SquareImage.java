package lacuna.detect.spots;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import lacuna.core.PlaneFunction;

/** A square image of the simulator, with the filters that it needs. */
final class SquareImage {
  final int side;
  final float[][] rows;

  SquareImage(int side) {
    this.side = side;
    rows = new float[side][side];
  }

  static SquareImage of(int side, PlaneFunction function) {
    SquareImage image = new SquareImage(side);
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        image.rows[y][x] = (float) function.at(x, y);
      }
    }
    return image;
  }

  SquareImage map(DoubleUnaryOperator function) {
    return of(side, (x, y) -> function.applyAsDouble(rows[y][x]));
  }

  SquareImage plus(double factor, SquareImage other) {
    SquareImage sum = new SquareImage(side);
    for (int y = 0; y < side; y++) {
      sum.rows[y] = rows[y].clone();
      addTo(sum.rows[y], (float) factor, other.rows[y]);
    }
    return sum;
  }

  private static void addTo(float[] sum, float factor, float[] row) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] += factor * row[x];
    }
  }

  /** Returns the value of the nearest pixel. */
  float at(int x, int y) {
    return rows[Math.max(0, Math.min(side - 1, y))][Math.max(0, Math.min(side - 1, x))];
  }

  double interpolated(double x, double y) {
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    double upper = at(i, j) + (x - i) * (at(i + 1, j) - at(i, j));
    return upper + (y - j) * (at(i, j + 1) + (x - i) * (at(i + 1, j + 1) - at(i, j + 1)) - upper);
  }

  void add(int x, int y, double value) {
    if (x >= 0 && y >= 0 && x < side && y < side) {
      rows[y][x] += (float) value;
    }
  }

  /** Adds a Gaussian spot of some flux, integrated over each pixel. */
  void addSpot(double x, double y, double flux, double sigmaX, double sigmaY) {
    int reach = (int) (4 * Math.max(sigmaX, sigmaY) + 1);
    int left = (int) Math.rint(x) - reach;
    int top = (int) Math.rint(y) - reach;
    double[] across = shares(left - x, 2 * reach + 1, sigmaX);
    double[] down = shares(top - y, 2 * reach + 1, sigmaY);
    for (int j = 0; j < down.length; j++) {
      for (int i = 0; i < across.length; i++) {
        add(left + i, top + j, flux * across[i] * down[j]);
      }
    }
  }

  private static double[] shares(double first, int count, double sigma) {
    double[] shares = new double[count];
    double before = normalIntegral((first - 0.5) / sigma);
    for (int i = 0; i < count; i++) {
      double after = normalIntegral((first + i + 0.5) / sigma);
      shares[i] = after - before;
      before = after;
    }
    return shares;
  }

  /** The approximation of Page (1977). */
  static double normalIntegral(double z) {
    return Math.abs(z) > 5 ? (z > 0 ? 1 : 0) : 1 / (1 + Math.exp(-z * (1.5976 + 0.070566 * z * z)));
  }

  SquareImage transposed() {
    SquareImage result = new SquareImage(side);
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        result.rows[x][y] = rows[y][x];
      }
    }
    return result;
  }

  SquareImage blurred(double sigmaX, double sigmaY) {
    return blurredDown(sigmaY).transposed().blurredDown(sigmaX).transposed();
  }

  private SquareImage blurredDown(double sigma) {
    int reach = (int) (3 * sigma + 0.9);
    double[] weights = shares(-reach, 2 * reach + 1, sigma + 1e-6);
    double total = Arrays.stream(weights).sum();
    SquareImage result = new SquareImage(side);
    for (int y = 0; y < side; y++) {
      for (int k = -reach; k <= reach; k++) {
        float[] row = rows[Math.max(0, Math.min(side - 1, y + k))];
        addTo(result.rows[y], (float) (weights[k + reach] / total), row);
      }
    }
    return result;
  }

  /** Returns a quantile of a sample of the pixels, or the exact extreme for a share of 0 or 1. */
  double quantile(double share) {
    if (share == 0 || share == 1) {
      float extreme = rows[0][0];
      for (float[] row : rows) {
        for (float value : row) {
          extreme = (share == 0 ? value < extreme : value > extreme) ? value : extreme;
        }
      }
      return extreme;
    }
    float[] sample = new float[500];
    for (int i = 0; i < sample.length; i++) {
      sample[i] = rows[i * side / sample.length][i * 7919 % side];
    }
    Arrays.sort(sample);
    return sample[(int) (share * sample.length)];
  }

  /** Returns this image scaled to run from 0 to 1. */
  SquareImage stretched() {
    float low = (float) quantile(0);
    float scale = (float) (1 / (quantile(1) - low + 1e-20));
    SquareImage result = new SquareImage(side);
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        result.rows[y][x] = (rows[y][x] - low) * scale;
      }
    }
    return result;
  }
}
