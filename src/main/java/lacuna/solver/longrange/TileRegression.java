package lacuna.solver.longrange;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lacuna.core.Cholesky;

/**
 * Predicts a tile from its matches. A ridge regression finds the combination of the matches'
 * surroundings, and of a linear ramp, that best reproduces the tile's known surroundings. The same
 * combination of the matches themselves is the prediction. Channels share the weights of the
 * matches, but each has its own mean and ramp.
 */
final class TileRegression {
  /** The ridge of a match at the mean distance, as a share of that. Worse matches get more. */
  private static final double RIDGE = 0.3;

  /**
   * The slope's ridge, as a multiple of the squared share of the variance that it leaves
   * unexplained.
   */
  private static final double SLOPE_RIDGE = 10;

  /**
   * In random texture the fit's residual is about this many times smaller than the matches vary.
   */
  private static final double OVERFIT = 2;

  /**
   * A fit that leaves less than this share of the surroundings' variance has found a regular
   * pattern, which goes on into the hole better than any one match does.
   */
  private static final double EXACT_FIT = 0.05;

  private static final int SIDE = 2 * HoleTile.SPREAD + 1;

  private final SearchWindow window;
  private final TileContext context;
  private final List<TileMatch> matches;
  private final int channels;
  private final double[] roots;

  /** The weight of each match, and then each channel's slope along x and along y. */
  private final double[] weights;

  /**
   * How much each match counts in the variance among them: the closer, the more. One with a
   * negative weight only corrects the others, and is no guess at the tile.
   */
  private final double[] shares;

  /** The mean in each channel of each regressor, and last of the tile's surroundings. */
  private final double[][] means;

  /** The factor by which the fit errs less than the matches vary, as when they differ in phase. */
  private final double tightness;

  TileRegression(SearchWindow window, TileContext context, List<TileMatch> matches) {
    this.window = window;
    this.context = context;
    this.matches = matches;
    channels = window.channels.length;
    roots = new double[context.count];
    Arrays.setAll(roots, k -> Math.sqrt(context.weights[k]));
    int n = matches.size() + 2 * channels;
    means = new double[n + 1][channels];
    double[][] gram = new double[n + 4][n + 4];
    Cholesky.gram(vectors(n), channels * context.count, n + 1, n + 1, gram);
    weights = Cholesky.solve(withRidge(gram, n), Arrays.copyOf(gram[n], n));
    shares = new double[matches.size()];
    Arrays.setAll(shares, j -> (Math.max(0, weights[j]) + 1e-9) / (distance(gram, j, n) + 1e-12));
    double total = Arrays.stream(shares).sum();
    Arrays.setAll(shares, j -> shares[j] / total);
    double[] products = new double[n + 1];
    for (int i = 0; i <= n; i++) {
      for (int j = 0; j < n; j++) {
        products[i] += weights[j] * gram[Math.max(i, j)][Math.min(i, j)];
      }
    }
    double power = Cholesky.dot(weights, products, n);
    double residual = gram[n][n] - 2 * products[n] + power;
    double spread = 0;
    for (int j = 0; j < matches.size(); j++) {
      spread += shares[j] * (gram[j][j] - 2 * products[j] + power);
    }
    tightness = share(OVERFIT * residual, spread) * share(residual, EXACT_FIT * gram[n][n]);
  }

  /** Returns the squared distance between a match's surroundings and the tile's. */
  private static double distance(double[][] gram, int match, int own) {
    return Math.max(0, gram[match][match] - 2 * gram[own][match] + gram[own][own]);
  }

  /** Returns a ratio, within 0 and 1. */
  private static double share(double part, double whole) {
    return whole > 0 ? Math.max(0, Math.min(1, part / whole)) : 1;
  }

  /** Returns the regressors and then the surroundings, each weighted and free of its means. */
  private double[][] vectors(int n) {
    int width = window.shape.size[0];
    int[][] offsets = context.offsets(width);
    double[][] vectors = new double[n + 4][channels * context.count];
    TileMatch own = new TileMatch(0, context.around.y * width + context.around.x, 0);
    double[] values = new double[context.count];
    for (int c = 0; c < channels; c++) {
      float[] channel = window.channels[c];
      for (int j = 0; j <= matches.size(); j++) {
        TileMatch match = j < matches.size() ? matches.get(j) : own;
        int[] steps = offsets[match.orientation];
        for (int k = 0; k < values.length; k++) {
          values[k] = channel[match.centre + steps[k]];
        }
        enter(values, j < matches.size() ? j : n, c, vectors);
      }
      for (int axis = 0; axis < 2; axis++) {
        int[] positions = axis == 0 ? context.dx : context.dy;
        Arrays.setAll(values, k -> positions[k]);
        enter(values, slope(c, axis), c, vectors);
      }
    }
    return vectors;
  }

  private int slope(int channel, int axis) {
    return matches.size() + 2 * channel + axis;
  }

  private void enter(double[] values, int j, int channel, double[][] vectors) {
    double mean = 0;
    for (int k = 0; k < values.length; k++) {
      mean += context.weights[k] * (values[k] - values[0]);
    }
    mean += values[0];
    double[] vector = vectors[j];
    for (int k = 0, at = channel * values.length; k < values.length; k++) {
      vector[at + k] = roots[k] * (values[k] - mean);
    }
    means[j][channel] = mean;
  }

  private double[][] withRidge(double[][] gram, int n) {
    double[][] system = Stream.of(gram).map(double[]::clone).toArray(double[][]::new);
    double[] distances = new double[matches.size()];
    Arrays.setAll(distances, j -> distance(gram, j, n));
    double mean = Arrays.stream(distances).average().orElse(0);
    for (int j = 0; j < distances.length; j++) {
      double relative = mean > 0 ? distances[j] / mean : 0;
      system[j][j] += RIDGE * mean * relative * relative + 1e-6 * gram[j][j] + 1e-12;
    }
    double explained = 0;
    for (int c = 0; c < channels; c++) {
      int x = slope(c, 0);
      int y = slope(c, 1);
      double[][] plane = {{gram[x][x] + 1e-3, 0}, {gram[y][x], gram[y][y] + 1e-3}};
      double[] right = {gram[n][x], gram[n][y]};
      explained += Cholesky.dot(Cholesky.solve(plane, right), right, 2);
    }
    double unexplained = gram[n][n] > explained ? 1 - explained / gram[n][n] : 0;
    for (int j = distances.length; j < n; j++) {
      system[j][j] +=
          SLOPE_RIDGE
                  * unexplained
                  * unexplained
                  * context.around.deviation
                  * context.around.deviation
              + 1e-3;
    }
    return system;
  }

  /**
   * Returns, over the square around the tile and in the image's units, each channel's prediction
   * and then each channel's variance, which follows from how far the matches differ from that.
   */
  double[][] predict() {
    double[][] squares = new double[2 * channels][SIDE * SIDE];
    double[] copy = new double[SIDE * SIDE];
    for (int c = 0; c < channels; c++) {
      double[] prediction = squares[c];
      double[] spread = squares[channels + c];
      double[] sum = new double[copy.length];
      for (int j = 0; j < matches.size(); j++) {
        copy(j, c, copy);
        for (int k = 0; k < copy.length; k++) {
          prediction[k] += weights[j] * copy[k];
          sum[k] += shares[j] * copy[k];
          spread[k] += shares[j] * copy[k] * copy[k];
        }
      }
      for (int k = 0; k < copy.length; k++) {
        double value =
            prediction[k]
                + weights[slope(c, 0)] * (k % SIDE - HoleTile.SPREAD - means[slope(c, 0)][c])
                + weights[slope(c, 1)] * (k / SIDE - HoleTile.SPREAD - means[slope(c, 1)][c]);
        double variance = spread[k] - 2 * value * sum[k] + value * value;
        value += means[weights.length][c];
        double unit = window.slope(value);
        spread[k] = tightness * Math.max(0, variance) * unit * unit;
        prediction[k] = window.undo(value);
      }
    }
    return squares;
  }

  /** Reads the square around a match, less the mean of its surroundings. */
  private void copy(int j, int channel, double[] square) {
    int width = window.shape.size[0];
    float[] values = window.channels[channel];
    TileMatch match = matches.get(j);
    double mean = means[j][channel];
    int step = TileMatch.offset(match.orientation, 1, 0, width);
    for (int dy = -HoleTile.SPREAD, k = 0; dy <= HoleTile.SPREAD; dy++) {
      int from = match.centre + TileMatch.offset(match.orientation, -HoleTile.SPREAD, dy, width);
      for (int i = 0; i < SIDE; i++) {
        square[k++] = values[from + i * step] - mean;
      }
    }
  }
}
