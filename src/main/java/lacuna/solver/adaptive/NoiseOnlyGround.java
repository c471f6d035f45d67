package lacuna.solver.adaptive;

import lacuna.core.ArrayShape;

/**
 * Finds the tiles of featureless background, whose known pixels are white noise around one level,
 * and predicts their missing pixels by that level. Nothing predicts such pixels better, so the slow
 * estimators can skip them. Other tiles get no prediction.
 *
 * <p>The test is von Neumann's (1941, doi:10.1214/aoms/1177731677): in white noise, half the mean
 * squared difference at any lag is the variance. Heavy tails fail it too, for they may be spots.
 */
public final class NoiseOnlyGround extends BlockEstimator {
  private static final int TILE = 8;
  private static final int SURROUND = 5;
  private static final int LAGS = 2;
  private static final int FEWEST_PAIRS = 100;

  /** Chance alone gives correlations of about 0.06 in a tile and its surround. */
  private static final double LARGEST_CORRELATION = 0.25;

  /** Gaussian noise has 3. */
  private static final double LARGEST_KURTOSIS = 4.5;

  /** Creates the estimator. Its tiles lie in the first two axes. */
  public NoiseOnlyGround(int axes) {
    super(axes);
    for (int axis = 0; axis < axes; axis++) {
      block[axis] = axis < 2 ? 4 * TILE : 1;
      margin[axis] = axis < 2 ? SURROUND : 0;
    }
  }

  /**
   * Returns whether the test applies to some gaps. What is noise in one plane or channel may be
   * known from another that has data there.
   */
  public static boolean suits(MissingPixels gaps) {
    return gaps.slots.dimensions() == 2 && gaps.isShared();
  }

  @Override
  protected BlockPredictor predictor(BlockWindow window) {
    return new Tiles(window);
  }

  private final class Tiles implements BlockPredictor {
    private static final int SIDE = TILE + 2 * SURROUND;

    private final BlockWindow window;
    private final int width;
    private final int[] tile;

    /** The known pixels around a tile less their mean, and 0 for the others. */
    private final float[] deviations = new float[SIDE * SIDE];

    /** 1 for the known pixels, and 0 for the others. */
    private final float[] known = new float[SIDE * SIDE];

    private double mean;
    private double variance;

    Tiles(BlockWindow window) {
      this.window = window;
      width = window.box.size[0];
      tile = ArrayShape.of(axes, axis -> axis < 2 ? TILE : 1).offsetsIn(window.box);
    }

    @Override
    public void predict(PredictionAccumulator predictions) {
      for (int y = 0; y < block[1]; y += TILE) {
        for (int x = 0; x < block[0]; x += TILE) {
          for (int c = 0; c < window.values.length; c++) {
            predictTile(y * width + x, c, predictions);
          }
        }
      }
    }

    private void predictTile(int corner, int channel, PredictionAccumulator predictions) {
      boolean tested = false;
      for (int offset : tile) {
        int pixel = corner + SURROUND * (width + 1) + offset;
        if (window.target[pixel] >= 0) {
          if (!tested && !isWhite(corner, channel)) {
            return;
          }
          tested = true;
          predictions.add(channel, pixel, 1, mean, variance);
        }
      }
    }

    private boolean isWhite(int corner, int channel) {
      int count = centre(corner, window.values[channel], window.state[channel]);
      double squares = 0;
      double fourths = 0;
      for (double deviation : deviations) {
        squares += deviation * deviation;
        fourths += deviation * deviation * deviation * deviation;
      }
      variance = squares / count;
      boolean white = count >= FEWEST_PAIRS && fourths <= LARGEST_KURTOSIS * variance * squares;
      for (int lag = 1; white && lag <= LAGS; lag++) {
        white = isUncorrelated(lag, 0) && isUncorrelated(0, lag);
      }
      return white;
    }

    /** Reads a tile and its surround, and returns how many pixels are known. */
    private int centre(int corner, float[] values, byte[] state) {
      int count = 0;
      double sum = 0;
      for (int y = 0, i = 0; y < SIDE; y++) {
        for (int pixel = corner + y * width, end = i + SIDE; i != end; i++, pixel++) {
          int isKnown = state[pixel] == BlockWindow.KNOWN ? 1 : 0;
          known[i] = isKnown;
          deviations[i] = values[pixel];
          count += isKnown;
          sum += isKnown * values[pixel];
        }
      }
      mean = sum / count;
      for (int i = 0; i < known.length; i++) {
        deviations[i] = known[i] * (deviations[i] - (float) mean);
      }
      return count;
    }

    private boolean isUncorrelated(int right, int down) {
      int step = down * SIDE + right;
      float pairs = 0;
      double squares = 0;
      for (int y = 0; y + down < SIDE; y++) {
        for (int i = y * SIDE; i < (y + 1) * SIDE - right; i++) {
          float both = known[i] * known[i + step];
          double difference = deviations[i] - deviations[i + step];
          pairs += both;
          squares += both * difference * difference;
        }
      }
      return pairs >= FEWEST_PAIRS
          && Math.abs(squares / (2 * pairs) - variance) <= LARGEST_CORRELATION * variance;
    }
  }
}
