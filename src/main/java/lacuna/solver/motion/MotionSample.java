package lacuna.solver.motion;

/**
 * The estimates of one channel of one missing or held-out pixel of a film, and the measures of how
 * far they can be trusted. Values are on the {@link Film}'s scale of about 0 to 1.
 */
final class MotionSample {
  /** The estimates from other frames, and last the spatial one. */
  final double[] estimates;

  final double mismatch;
  final double coverage;

  /** The expected squared error of the spatial estimate, or NaN if there is none. */
  final double spatialVariance;

  /** In cross-validation, the held-out value. */
  double truth;

  /** Without a spatial estimate, the first of the others stands in for it. */
  MotionSample(MotionEstimates motion, int pixel, double spatial, double spatialVariance) {
    boolean hasSpatial = !Double.isNaN(spatialVariance);
    this.spatialVariance = spatialVariance;
    mismatch = motion.mismatch[pixel];
    coverage = hasSpatial ? motion.coverage[pixel] : 1;
    estimates = new double[motion.values.length + 1];
    estimates[motion.values.length] = hasSpatial ? spatial : motion.values[0][pixel];
    for (int j = 0; j < motion.values.length; j++) {
      estimates[j] =
          coverage * motion.values[j][pixel] + (1 - coverage) * estimates[motion.values.length];
    }
  }

  double spatial() {
    return estimates[estimates.length - 1];
  }

  /**
   * Returns the mismatch of the other frames, relative to the spatial estimate's error if there is
   * one.
   */
  double difficulty() {
    return Double.isNaN(spatialVariance) ? mismatch : mismatch / (spatialVariance + 1e-20);
  }
}
