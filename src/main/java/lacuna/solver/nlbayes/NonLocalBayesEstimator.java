package lacuna.solver.nlbayes;

import static lacuna.solver.nlbayes.BlockMatcher.MATCHES;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.Cholesky;
import lacuna.solver.adaptive.BlockEstimator;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.adaptive.LocalPowerSpectrum;
import lacuna.solver.adaptive.PredictionAccumulator;

/**
 * Predicts a patch's missing pixels from its known ones, with a Gaussian model that is fitted to
 * the most similar patches nearby (non-local Bayes: Lebrun, Buades and Morel 2013,
 * doi:10.1137/120874989). A few dozen patches give a noisy covariance, so the covariance of the
 * whole block is added to it. The method gains most where a texture repeats.
 */
public final class NonLocalBayesEstimator extends BlockEstimator {
  /** The stationary covariance's share beside that of the examples. */
  private static final double SHRINKAGE = 0.5;

  /** A patch with a smaller share of known pixels predicts nothing. */
  private static final double LEAST_KNOWN = 0.15;

  private final ArrayShape patch;
  private final int[] step;
  private final int[] radius;
  private final ArrayShape period;
  private final int phase;

  /** Creates a pass. Passes of different phase use different patches. */
  public NonLocalBayesEstimator(int[] size, int phase) {
    super(size.length);
    this.phase = phase;
    // Along each axis: the patch, the step between patches, the search radius, and the period.
    int[] plane = axes == 2 ? new int[] {7, 3, 16, 32} : new int[] {4, 3, axes == 3 ? 6 : 3, 32};
    int[] across = axes == 3 ? new int[] {5, 2, 4, 8} : new int[] {3, 2, 1, 4};
    int[][] shape = new int[axes][];
    Arrays.setAll(shape, a -> size[a] == 1 ? new int[] {1, 1, 0, 1} : a < 2 ? plane : across);
    patch = ArrayShape.of(axes, a -> shape[a][0]);
    step = ArrayShape.vector(axes, a -> shape[a][1]);
    radius = ArrayShape.vector(axes, a -> shape[a][2]);
    period = ArrayShape.of(axes, a -> shape[a][3]);
    for (int a = 0; a < axes; a++) {
      block[a] = step[a] * Math.max(1, period.size[a] / step[a]);
      reach[a] = patch.size[a] / 2;
      margin[a] = size[a] == 1 ? 0 : Math.max(radius[a] + patch.size[a], period.size[a] / 2 + 1);
    }
  }

  @Override
  protected BlockPredictor predictor(BlockWindow window) {
    return new Groups(window);
  }

  private final class Groups implements BlockPredictor {
    private final BlockWindow window;
    private final int[] anchors;
    private final int[] offsets;
    private final double[] emphasis;
    private final BlockMatcher matcher;
    private final LocalPowerSpectrum spectrum;
    private final double[] taper;
    private final double[] power = new double[period.count];

    /** The lag between each two pixels of a patch, and each channel's covariance at each lag. */
    private final int[][] lags = new int[patch.count][];

    private final double[][] stationary;

    /** The patch's known pixels, and then its targets. */
    private final int[] order = new int[patch.count];

    private int known;
    private int all;
    private final double[] means = new double[patch.count];
    private final double[] level = new double[MATCHES];
    private final double[][] examples = new double[patch.count + 4][MATCHES];
    private final double[][] matrix = new double[patch.count + 4][patch.count + 4];

    /** The known pixels' deviations from their means, and their covariances with one target. */
    private final double[] whiteData = new double[patch.count];

    private final double[] whiteTarget = new double[patch.count];

    Groups(BlockWindow window) {
      this.window = window;
      ArrayShape grid = ArrayShape.of(axes, a -> block[a] / step[a]);
      int first = window.box.index(a -> margin[a] + phase * (a + 1) % step[a] - reach[a]);
      anchors =
          ArrayShape.vector(
              grid.count, i -> first + window.box.index(a -> grid.coordinate(i, a) * step[a]));
      offsets = patch.offsetsIn(window.box);
      emphasis =
          patch.product((a, k) -> StrictMath.exp(-2 * square((k + 0.5) / patch.size[a] - 0.5)));
      matcher = new BlockMatcher(window, patch, emphasis, radius);
      spectrum = new LocalPowerSpectrum(window, period);
      taper = spectrum.taper(0.35);
      stationary = new double[window.values.length][];
      Arrays.setAll(lags, i -> ArrayShape.vector(patch.count, j -> lag(i, j)));
    }

    private int lag(int i, int j) {
      return period.index(
          a -> (patch.coordinate(i, a) - patch.coordinate(j, a)) & (period.size[a] - 1));
    }

    @Override
    public void predict(PredictionAccumulator predictions) {
      matcher.prepareBlock();
      Arrays.setAll(stationary, this::stationaryCovariance);
      for (int anchor : anchors) {
        boolean matched = false;
        for (int c = 0; c < stationary.length; c++) {
          arrange(anchor, window.state[c]);
          if (all > known && known >= Math.max(2, LEAST_KNOWN * patch.count)) {
            if (!matched) {
              matcher.match(anchor);
            }
            matched = true;
            regress(anchor, c, predictions);
          }
        }
      }
    }

    private double[] stationaryCovariance(int channel) {
      spectrum.measure(window.box.index(a -> margin[a] + block[a] / 2), channel, 1, taper, power);
      spectrum.smooth(power, 0.25);
      spectrum.smooth(power, 0.25);
      Arrays.setAll(power, i -> power[i] + 1e-4 * spectrum.symbol[i]);
      return spectrum.covariance(power).clone();
    }

    private void arrange(int anchor, byte[] state) {
      known = 0;
      for (int i = 0; i < offsets.length; i++) {
        if (state[anchor + offsets[i]] == BlockWindow.KNOWN) {
          order[known++] = i;
        }
      }
      all = known;
      for (int i = 0; i < offsets.length; i++) {
        if (window.target[anchor + offsets[i]] >= 0
            && state[anchor + offsets[i]] != BlockWindow.KNOWN) {
          order[all++] = i;
        }
      }
    }

    private void regress(int anchor, int channel, PredictionAccumulator predictions) {
      float[] values = window.values[channel];
      double[] covariance = stationary[channel];
      collect(values);
      Cholesky.gram(examples, MATCHES, all, known, matrix);
      double scale = SHRINKAGE * matchingScale(covariance);
      for (int j = 0; j < known; j++) {
        for (int i = j; i < all; i++) {
          matrix[j][i] = matrix[i][j] + scale * covariance[lags[order[i]][order[j]]];
        }
        matrix[j][all] = values[anchor + offsets[order[j]]] - means[j];
      }
      if (!Cholesky.factor(matrix, known, all + 1)) {
        return;
      }
      Cholesky.column(matrix, all, known, whiteData);
      for (int i = known; i < all; i++) {
        Cholesky.column(matrix, i, known, whiteTarget);
        double value = means[i] + Cholesky.dot(whiteTarget, whiteData, known);
        double before = Cholesky.dot(examples[i], examples[i], MATCHES) + scale * covariance[0];
        double variance = Math.max(1e-14, before - Cholesky.dot(whiteTarget, whiteTarget, known));
        double weight = emphasis[order[i]] / (variance * square(window.span));
        predictions.add(channel, anchor + offsets[order[i]], weight, value, variance);
      }
    }

    /** Reads the matches, each weighted and less their mean, a row for each pixel of the patch. */
    private void collect(float[] values) {
      double[] roots = matcher.roots;
      Arrays.fill(level, 0);
      for (int i = 0; i < all; i++) {
        double[] row = examples[i];
        int offset = offsets[order[i]];
        double mean = 0;
        for (int k = 0; k < MATCHES; k++) {
          row[k] = values[matcher.anchors[k] + offset];
          mean += roots[k] * roots[k] * row[k];
        }
        means[i] = mean;
        double share = i < known ? 1.0 / known : 0;
        for (int k = 0; k < MATCHES; k++) {
          row[k] = (row[k] - mean) * roots[k];
          level[k] += share * row[k];
        }
      }
    }

    /** Returns the factor that gives a covariance the examples' variance about a patch's mean. */
    private double matchingScale(double[] covariance) {
      double own = -known * Cholesky.dot(level, level, MATCHES);
      double other = known * covariance[0];
      for (int i = 0; i < known; i++) {
        own += matrix[i][i];
        for (int j = 0; j < known; j++) {
          other -= covariance[lags[order[i]][order[j]]] / known;
        }
      }
      return (Math.max(own, 0) + 1e-11) / other;
    }
  }

  private static double square(double value) {
    return value * value;
  }
}
