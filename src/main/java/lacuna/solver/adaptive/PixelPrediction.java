package lacuna.solver.adaptive;

/** An estimator's values for each channel and slot, with its own rough idea of their variance. */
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

  /** Returns the variances. They are right only up to a factor, and 0 where there is no opinion. */
  public double[][] variances() {
    return variances;
  }
}
