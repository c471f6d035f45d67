package lacuna.stripes;

import java.util.Arrays;
import lacuna.core.Cholesky;

/**
 * The stripes' power spectrum, A(mode across) B(mode along), fitted to what a spectrum has in
 * excess of the specimen's power. Log A and log B are polylines over the logarithm of the
 * frequency. Fisher scoring maximises Whittle's likelihood, with a penalty on the polylines'
 * slopes.
 */
final class StripeSpectrum {
  private static final int ACROSS_KNOTS = 8;
  private static final int ALONG_KNOTS = 7;
  private static final int KNOTS = ACROSS_KNOTS + ALONG_KNOTS;
  private static final int FIRST_STEPS = 12;
  private static final int LATER_STEPS = 4;
  private static final double LONGEST_STEP = 1.5;
  private static final double DAMPING = 0.3;

  /** The usual fall of log B from knot to knot. That of log A is 0. */
  private static final double USUAL_FALL = 2;

  /** The weights of the penalties on slopes that depart from the usual. */
  private static final double STIFFNESS_ACROSS = 12;

  private static final double STIFFNESS_ALONG = 0.3;

  /** The stripes get only what exceeds the specimen's predicted power by this factor. */
  private static final float MARGIN = 1.2f;

  /** A mode counts as if its power were at most so many times the expected, to resist peaks. */
  private static final float LARGEST_RATIO = 6;

  /** Each mode's place among the knots: those across first, then those along. */
  private final double[] across;

  private final double[] along;

  /** The logarithms at the knots. That of B at mode 0 stays 0. */
  private final double[] logs = new double[KNOTS];

  /** The first mode across that is fitted. */
  final int firstMode;

  private boolean started;

  /** Starts a fit to the frequencies across from some lowest one on, below which A is constant. */
  StripeSpectrum(TileBasis basis, int modes, double lowest) {
    firstMode = (int) (lowest / basis.frequencyAcross(1));
    across = new double[basis.width];
    for (int k = 0; k < across.length; k++) {
      double octaves = StrictMath.log(Math.max(1, basis.frequencyAcross(k) / lowest));
      across[k] = (ACROSS_KNOTS - 1) * octaves / StrictMath.log(0.5 / lowest);
    }
    along = new double[modes];
    along[0] = ACROSS_KNOTS;
    for (int m = 1; m < modes; m++) {
      double share = StrictMath.log((m + 0.5) / 1.5) / StrictMath.log((modes + 0.5) / 1.5);
      along[m] = ACROSS_KNOTS + 1 + (ALONG_KNOTS - 2) * share;
    }
  }

  /** Improves the fit, from where the last call left it, and returns the stripes' power. */
  float[][] fit(float[][] power, float[][] specimen) {
    if (!started) {
      float[][] middle = {Arrays.copyOfRange(power[0], firstMode, 3 * firstMode + 1)};
      double level = StrictMath.log(FloatRows.median(middle, middle) + 1e-20);
      for (int n = 0; n < KNOTS; n++) {
        logs[n] = n < ACROSS_KNOTS ? level : -USUAL_FALL * (n - ACROSS_KNOTS);
      }
    }
    for (int step = started ? LATER_STEPS : FIRST_STEPS; step > 0; step--) {
      improve(power, specimen);
    }
    started = true;
    float[] a = evaluate(across);
    float[] b = evaluate(along);
    float[][] stripes = new float[b.length][a.length];
    for (int m = 0; m < b.length; m++) {
      FloatRows.add(stripes[m], b[m], a);
    }
    return stripes;
  }

  private float[] evaluate(double[] places) {
    float[] values = new float[places.length];
    for (int i = 0; i < places.length; i++) {
      int knot = (int) places[i];
      double log = logs[knot] + (places[i] - knot) * (logs[knot + 1] - logs[knot]);
      values[i] = (float) StrictMath.exp(log);
    }
    return values;
  }

  private void improve(float[][] power, float[][] specimen) {
    double[] gradient = new double[KNOTS];
    double[][] information = new double[KNOTS][KNOTS];
    addLikelihood(power, specimen, gradient, information);
    for (int n = 0; n < KNOTS; n++) {
      information[n][n] += n == ACROSS_KNOTS ? 1e12 : DAMPING;
      if (n > 0 && n != ACROSS_KNOTS) {
        double stiffness = n < ACROSS_KNOTS ? STIFFNESS_ACROSS : STIFFNESS_ALONG;
        double excess = logs[n] - logs[n - 1] + (n < ACROSS_KNOTS ? 0 : USUAL_FALL);
        gradient[n] -= stiffness * excess;
        gradient[n - 1] += stiffness * excess;
        information[n][n] += stiffness;
        information[n - 1][n - 1] += stiffness;
        information[n][n - 1] -= stiffness;
      }
    }
    double[] step = Cholesky.solve(information, gradient);
    for (int n = 0; n < KNOTS; n++) {
      logs[n] += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step[n]));
      // Stripes have no more power in a faster mode along them than in a slower one.
      logs[n] = n > ACROSS_KNOTS ? Math.min(logs[n], logs[n - 1]) : logs[n];
    }
  }

  /** Adds the score, and the lower triangle of the Fisher information. */
  private void addLikelihood(
      float[][] power, float[][] specimen, double[] gradient, double[][] information) {
    float[] a = evaluate(across);
    float[] b = evaluate(along);
    float[] scores = new float[a.length];
    float[] weights = new float[a.length];
    float[] columnScores = new float[a.length];
    // The weights of each column, summed under the hat function of each knot along.
    float[][] columnWeights = new float[ALONG_KNOTS][a.length];
    for (int m = 0; m < b.length; m++) {
      score(a, b[m], power[m], specimen[m], scores, weights);
      Arrays.fill(scores, 0, firstMode, 0);
      Arrays.fill(weights, 0, firstMode, 0);
      FloatRows.add(columnScores, 1, scores);
      int knot = (int) along[m];
      FloatRows.add(columnWeights[knot - ACROSS_KNOTS], knot + 1 - along[m], weights);
      FloatRows.add(columnWeights[knot + 1 - ACROSS_KNOTS], along[m] - knot, weights);
      spread(gradient, along[m], a.length * FloatRows.mean(scores));
      spread(information, along[m], a.length * FloatRows.mean(weights));
    }
    for (int k = 0; k < a.length; k++) {
      spread(gradient, across[k], columnScores[k]);
      double total = 0;
      for (int n = 0; n < ALONG_KNOTS; n++) {
        spread(information[ACROSS_KNOTS + n], across[k], columnWeights[n][k]);
        total += columnWeights[n][k];
      }
      spread(information, across[k], total);
    }
  }

  private static void score(
      float[] a, float b, float[] power, float[] specimen, float[] scores, float[] weights) {

    for (int k = 0; k < a.length; k++) {
      float inverse = 1 / (a[k] * b + MARGIN * specimen[k]);
      float share = a[k] * b * inverse;
      scores[k] = 0.5f * share * (Math.min(power[k] * inverse, LARGEST_RATIO) - 1);
      weights[k] = 0.5f * share * share;
    }
  }

  private static void spread(double[] vector, double place, double value) {
    int knot = (int) place;
    vector[knot] += (knot + 1 - place) * value;
    vector[knot + 1] += (place - knot) * value;
  }

  private static void spread(double[][] matrix, double place, double value) {
    int knot = (int) place;
    spread(matrix[knot], place, (knot + 1 - place) * value);
    spread(matrix[knot + 1], place, (place - knot) * value);
  }
}
