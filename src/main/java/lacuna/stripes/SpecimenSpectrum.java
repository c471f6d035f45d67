package lacuna.stripes;

/**
 * Predicts the specimen's power in the modes that stripes occupy. A specimen is taken to have about
 * the same power in nearby directions, so the prediction is the mean over a wedge of the spectrum
 * beside the stripes' ridge, at the same radius.
 */
final class SpecimenSpectrum {
  private static final int RINGS_PER_OCTAVE = 6;

  /**
   * The wedge keeps so many cycles a pixel from the ridge, if it then starts at 4 to 20 degrees.
   */
  private static final double CLEARANCE = 0.013;

  private static final double EARLIEST_START = 0.07;
  private static final double LATEST_START = 0.35;

  /** The sine of the wedge's angle. */
  private static final double WIDTH = 0.38;

  private final TileBasis basis;

  /** Each mode's place among the rings, and its squared frequency, by which the power is evened. */
  private final float[][] ring;

  private final float[][] squaredRadius;

  /** For each mode along, the first mode across that lies in the wedge, and that after the last. */
  private final int[] from;

  private final int[] to;
  private final int rings;

  SpecimenSpectrum(TileBasis basis) {
    this.basis = basis;
    ring = new float[basis.cells][basis.width];
    squaredRadius = new float[basis.cells][basis.width];
    from = new int[basis.cells];
    to = new int[basis.cells];
    double lowest = basis.frequencyAcross(1);

    for (int m = 0; m < basis.cells; m++) {
      double along = basis.frequencyAlong(m);
      for (int k = 0; k < basis.width; k++) {
        double across = basis.frequencyAcross(k);
        double radius = Math.max(lowest, Math.sqrt(along * along + across * across));
        squaredRadius[m][k] = (float) (radius * radius);
        ring[m][k] = (float) (RINGS_PER_OCTAVE / Math.log(2) * Math.log(radius / lowest + 2));
        // The sine of the angle at which the wedge starts, and that of this mode's angle beyond it.
        double sine = Math.min(LATEST_START, Math.max(EARLIEST_START, CLEARANCE / radius));
        double beyond = (along * Math.sqrt(1 - sine * sine) - across * sine) / radius;
        from[m] = beyond > WIDTH ? k + 1 : from[m];
        to[m] = m > 0 && beyond >= 0 ? k + 1 : to[m];
      }
    }
    rings = (int) ring[basis.cells - 1][basis.width - 1] + 2;
  }

  /** Returns the power expected in so many first rows of a spectrum of powers. */
  float[][] predict(float[][] power, int modes) {
    float[][] sums = new float[2][rings];
    for (int m = 0; m < basis.cells; m++) {
      for (int k = from[m]; k < to[m]; k++) {
        sums[0][(int) ring[m][k]] += power[m][k] * squaredRadius[m][k];
        sums[1][(int) ring[m][k]]++;
      }
    }
    FloatRows.smoothAcross(sums, 1, 2);
    float[] means = sums[0];
    for (int r = 0; r < rings; r++) {
      means[r] = sums[1][r] > 0.3 ? means[r] / sums[1][r] : Float.NaN;
    }
    RowGaps.interpolate(means);
    float[][] expected = new float[modes][basis.width];
    for (int m = 0; m < modes; m++) {
      interpolate(means, ring[m], squaredRadius[m], expected[m]);
    }
    return expected;
  }

  private static void interpolate(float[] means, float[] ring, float[] divisor, float[] result) {
    for (int k = 0; k < result.length; k++) {
      float at = ring[k] - 0.5f;
      int inner = (int) at;
      result[k] = (means[inner] + (at - inner) * (means[inner + 1] - means[inner])) / divisor[k];
    }
  }
}
