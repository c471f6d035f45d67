package lacuna.solver.longrange;

import java.util.Arrays;
import java.util.List;
import lacuna.core.Cholesky;

/**
 * The ridge regression of a tile's known surroundings on those of its matches. The same weights
 * then predict the tile from the matches' middles. Channels share the weights, but not the means.
 */
final class TileRegression {
  /** The ridge of a match at the mean distance, as a share of that. Worse matches get more. */
  private static final double RIDGE = 0.3;

  private final SearchWindow window;
  private final List<TileMatch> matches;
  private final double[] weights;
  private final double[] intercepts;

  TileRegression(SearchWindow window, TileContext context, List<TileMatch> matches) {
    this.window = window;
    this.matches = matches;
    int n = matches.size();
    int width = window.shape.size[0];
    int length = context.count * window.channels.length;
    int[][] offsets = context.offsets(width);
    double[] roots = new double[context.count];
    Arrays.setAll(roots, k -> Math.sqrt(context.weights[k]));
    double[][] vectors = new double[n + 4][length];
    double[][] means = new double[n + 1][];
    for (int j = 0; j <= n; j++) {
      int centre = j < n ? matches.get(j).centre : context.around.y * width + context.around.x;
      means[j] = gather(centre, offsets[j < n ? matches.get(j).orientation : 0], roots, vectors[j]);
    }
    double[][] gram = new double[n + 4][n + 4];
    Cholesky.gram(vectors, length, n + 1, n + 1, gram);
    double[] distances = new double[n];
    Arrays.setAll(distances, j -> Math.max(0, gram[j][j] - 2 * gram[n][j] + gram[n][n]));
    double mean = Arrays.stream(distances).average().orElse(0);
    for (int j = 0; j < n; j++) {
      double relative = mean > 0 ? distances[j] / mean : 0;
      gram[j][j] += RIDGE * mean * relative * relative + 1e-6 * gram[j][j] + 1e-12;
    }
    weights = Cholesky.solve(gram, Arrays.copyOf(gram[n], n));
    intercepts = means[n];
    for (int c = 0; c < intercepts.length; c++) {
      for (int j = 0; j < n; j++) {
        intercepts[c] -= weights[j] * means[j][c];
      }
    }
  }

  /** Sets a vector to the weighted, mean-free surroundings of a pixel, and returns their means. */
  private double[] gather(int centre, int[] offsets, double[] roots, double[] vector) {
    double[] means = new double[window.channels.length];
    for (int c = 0; c < means.length; c++) {
      float[] channel = window.channels[c];
      double mean = 0;
      for (int k = 0; k < roots.length; k++) {
        mean += roots[k] * roots[k] * channel[centre + offsets[k]];
      }
      for (int k = 0; k < roots.length; k++) {
        vector[c * roots.length + k] = roots[k] * (channel[centre + offsets[k]] - mean);
      }
      means[c] = mean;
    }
    return means;
  }

  /** Returns each channel's prediction of the square around the tile, in the image's units. */
  double[][] predict() {
    int width = window.shape.size[0];
    int side = 2 * HoleTile.SPREAD + 1;
    double[][] squares = new double[intercepts.length][side * side];
    for (int c = 0; c < squares.length; c++) {
      double[] square = squares[c];
      float[] values = window.channels[c];
      for (int j = 0; j < weights.length; j++) {
        TileMatch match = matches.get(j);
        int step = TileMatch.offset(match.orientation, 1, 0, width);
        for (int dy = -HoleTile.SPREAD, k = 0; dy <= HoleTile.SPREAD; dy++) {
          int from =
              match.centre + TileMatch.offset(match.orientation, -HoleTile.SPREAD, dy, width);
          for (int i = 0; i < side; i++) {
            square[k++] += weights[j] * values[from + i * step];
          }
        }
      }
      for (int k = 0; k < square.length; k++) {
        square[k] = window.undo(square[k] + intercepts[c]);
      }
    }
    return squares;
  }
}
