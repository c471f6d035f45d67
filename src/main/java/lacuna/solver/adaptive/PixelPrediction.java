package lacuna.solver.adaptive;

import java.util.BitSet;

/**
 * What an estimator predicts for each channel of each missing pixel: a value, and the variance of
 * its error.
 */
public final class PixelPrediction {
  private final double[][] values;
  private final double[][] variances;

  private final double[][] weights;

  PixelPrediction(double[][] weights, double[][] values, double[][] variances) {
    this.weights = weights;
    this.values = values;
    this.variances = variances;
  }

  /** Returns the slots at which every channel got a prediction. */
  public BitSet covered() {
    BitSet covered = new BitSet();
    covered.set(0, weights[0].length);
    for (double[] channel : weights) {
      for (int slot = 0; slot < channel.length; slot++) {
        if (channel[slot] == 0) {
          covered.clear(slot);
        }
      }
    }
    return covered;
  }

  public double[][] values() {
    return values;
  }

  /**
   * Returns the variances. They are right only up to a factor, and 0 where nothing was predicted.
   */
  public double[][] variances() {
    return variances;
  }
}
