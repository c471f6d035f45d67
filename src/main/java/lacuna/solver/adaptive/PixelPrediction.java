package lacuna.solver.adaptive;

/** An estimator's values for each channel and slot, with the variance that it predicts for them. */
public final class PixelPrediction {
  private final double[][] values;
  private final double[][] variances;

  PixelPrediction(double[][] values, double[][] variances) {
    this.values = values;
    this.variances = variances;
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
