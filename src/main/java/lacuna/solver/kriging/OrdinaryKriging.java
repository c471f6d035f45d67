package lacuna.solver.kriging;

import lacuna.core.ArrayShape;
import lacuna.core.Cholesky;
import lacuna.solver.adaptive.BlockEstimator;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.adaptive.PredictionAccumulator;

/**
 * Ordinary kriging (Matheron 1963, doi:10.2113/gsecongeo.58.8.1246) under the local covariance: the
 * best linear estimate if the image is stationary around a tile. Tiles overlap and are blended by a
 * raised cosine. Channels with the same gaps share their weights, so that no colour fringes arise.
 */
public final class OrdinaryKriging extends BlockEstimator {
  private final ArrayShape period;

  /** The pixels that share one covariance, and those that share one linear system. */
  private final int[] cell;

  private final int[] tile;
  private final int neighbours;
  private final double taper;

  private OrdinaryKriging(int[] size, int[] plane, int[] across, int neighbours, double taper) {
    super(size.length);
    this.neighbours = neighbours;
    this.taper = taper;
    int[][] shape = new int[axes][];
    for (int axis = 0; axis < axes; axis++) {
      shape[axis] = size[axis] == 1 ? new int[] {1, 1, 1, 0, 1} : axis < 2 ? plane : across;
      reach[axis] = shape[axis][3];
      block[axis] = shape[axis][4];
      margin[axis] = size[axis] == 1 ? 0 : shape[axis][0] / 2 + 1;
    }
    period = ArrayShape.of(axes, axis -> shape[axis][0]);
    cell = ArrayShape.vector(axes, axis -> shape[axis][1]);
    tile = ArrayShape.vector(axes, axis -> shape[axis][2]);
  }

  /**
   * Returns the estimator for thin damage. The shapes are period, cell, tile, overlap and block.
   */
  public static OrdinaryKriging narrow(int[] size) {
    if (size.length == 2) {
      int[] plane = {32, 16, 8, 1, 32};
      return new OrdinaryKriging(size, plane, plane, 110, 0.27);
    }
    int[] plane = {size.length == 3 ? 32 : 16, 8, 4, 1, size.length == 3 ? 24 : 8};
    int[] across = {size.length == 3 ? 16 : 8, 4, 2, 0, 4};
    return new OrdinaryKriging(size, plane, across, 140, 0.22);
  }

  /** Returns the estimator for holes in a plane, up to about 80 pixels across. */
  public static OrdinaryKriging wide(int[] size) {
    int[] plane = {128, 16, 16, 2, 32};
    return new OrdinaryKriging(size, plane, plane, 330, 0.11);
  }

  @Override
  protected BlockPredictor predictor(BlockWindow window) {
    return new Tiles(window);
  }

  private final class Tiles implements BlockPredictor {
    private final BlockWindow window;
    private final LocalCovariogram covariogram;
    private final KrigingNeighbourhood finder;
    private final int[] cells;
    private final int[] tiles;
    private final int[] support;
    private final double[] blend;
    private final int[] own;
    private final int toSupport;
    private final int toBoundary;
    private final int[] targets;
    private final double[] targetWeights;
    private final int[] known = new int[neighbours];
    private final int[] codes = new int[neighbours];
    private final double[] column = new double[neighbours];
    private final double[][] matrix;

    /** For each channel, the factor on a target's covariance with each known pixel. */
    private final double[][] dualWeights;

    /** How many channels are kriged at once. */
    private final int group;

    Tiles(BlockWindow window) {
      this.window = window;
      ArrayShape box = window.box;
      group = window.isShared() ? window.values.length : 1;
      covariogram = new LocalCovariogram(window, period, taper);
      finder = new KrigingNeighbourhood(box, period);
      cells = grid(block, cell);
      tiles = grid(cell, tile);
      ArrayShape extent = ArrayShape.of(axes, a -> tile[a] + 2 * reach[a]);
      support = extent.offsetsIn(box);
      blend =
          extent.product((a, k) -> 1 - StrictMath.cos(2 * Math.PI * (k + 0.5) / extent.size[a]));
      own = new ArrayShape(tile).offsetsIn(box);
      toSupport = -box.index(a -> reach[a]);
      toBoundary = box.index(a -> tile[a] / 2 - period.size[a] / 2);
      targets = new int[support.length];
      targetWeights = new double[support.length];
      matrix = new double[neighbours][neighbours + 1 + group];
      dualWeights = new double[group][neighbours];
    }

    private int[] grid(int[] whole, int[] part) {
      ArrayShape parts = ArrayShape.of(axes, a -> whole[a] / part[a]);
      return ArrayShape.vector(
          parts.count, i -> window.box.index(a -> parts.coordinate(i, a) * part[a]));
    }

    @Override
    public void predict(PredictionAccumulator predictions) {
      int corner = window.box.index(a -> margin[a]);
      int toCentre = window.box.index(a -> cell[a] / 2);
      for (int channel = 0; channel < window.values.length; channel += group) {
        covariogram.prepareBlock(corner + window.box.index(a -> block[a] / 2), channel, group);
        for (int toCell : cells) {
          boolean fitted = false;
          for (int toTile : tiles) {
            int anchor = corner + toCell + toTile;
            int count = findTargets(anchor, window.state[channel]);
            if (count > 0) {
              if (!fitted) {
                covariogram.fit(corner + toCell + toCentre, channel, group);
              }
              fitted = true;
              krige(anchor, count, channel, predictions);
            }
          }
        }
      }
    }

    /** Lists the targets in a tile and its overlap, unless the tile itself has none. */
    private int findTargets(int anchor, byte[] state) {
      boolean any = false;
      for (int i = 0; i < own.length && !any; i++) {
        any = isTarget(anchor + own[i], state);
      }
      int count = 0;
      for (int i = 0; any && i < support.length; i++) {
        int pixel = anchor + toSupport + support[i];
        if (isTarget(pixel, state)) {
          targetWeights[count] = blend[i];
          targets[count++] = pixel;
        }
      }
      return count;
    }

    private boolean isTarget(int pixel, byte[] state) {
      return window.target[pixel] >= 0 && state[pixel] == BlockWindow.MISSING;
    }

    /**
     * Returns how many known pixels the targets need. Those beside known pixels are screened by
     * them from all others, so in a plane only a deep gap repays a large system.
     */
    private int neighboursFor(int count, byte[] state) {
      int wanted = Math.min(neighbours, neighbours / 3 + 5 * count);
      if (axes > 2) {
        return wanted;
      }
      int deep = 0;
      for (int t = 0; t < count; t++) {
        deep += finder.isDeep(state, targets[t]) ? 1 : 0;
      }
      return Math.min(wanted, neighbours / 2 + 2 * deep);
    }

    private void krige(int anchor, int count, int channel, PredictionAccumulator predictions) {
      int wanted = neighboursFor(count, window.state[channel]);
      int n =
          finder.find(window.state[channel], targets, count, anchor + toBoundary, known, wanted);
      for (int i = 0; i < n; i++) {
        codes[i] = covariogram.code(known[i]);
      }
      for (int i = 0; i < n; i++) {
        covariogram.row(codes[i], codes, i, n, matrix[i]);
        matrix[i][n] = 1;
        for (int c = 0; c < group; c++) {
          matrix[i][n + 1 + c] = window.values[channel + c][known[i]];
        }
      }
      if (n < 2 || !Cholesky.factor(matrix, n, n + 1 + group)) {
        return;
      }
      double[] means = new double[group];
      double[] ones = Cholesky.column(matrix, n, n, column);
      for (int c = 0; c < group; c++) {
        means[c] = removeMean(Cholesky.column(matrix, n + 1 + c, n, dualWeights[c]), ones, n);
        Cholesky.backSubstitute(matrix, n, dualWeights[c]);
      }
      for (int t = 0; t < count; t++) {
        covariogram.row(covariogram.code(targets[t]), codes, 0, n, column);
        double variance = covariogram.energy() * (covariogram.variance() - largest(column, n));
        for (int c = 0; c < group; c++) {
          double value = means[c] + Cholesky.dot(column, dualWeights[c], n);
          predictions.add(channel + c, targets[t], targetWeights[t], value, variance);
        }
      }
    }
  }

  /** Removes the generalised least-squares mean from whitened data, and returns it. */
  private static double removeMean(double[] data, double[] ones, int n) {
    double mean = Cholesky.dot(ones, data, n) / Cholesky.dot(ones, ones, n);
    for (int i = 0; i < n; i++) {
      data[i] -= mean * ones[i];
    }
    return mean;
  }

  private static double largest(double[] values, int n) {
    double largest = values[0];
    for (int i = 1; i < n; i++) {
      if (values[i] > largest) {
        largest = values[i];
      }
    }
    return largest;
  }
}
