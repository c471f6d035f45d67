package lacuna.stripes;

import java.util.Arrays;
import java.util.List;

/**
 * The weighted least-squares problem of one round of {@link StripeEstimator}, in the cosine basis.
 * Its unknowns are the first rows of the main field's spectrum and, as a last row, the spectrum of
 * the second field, which is constant along the stripes.
 */
final class NormalEquations {
  private static final int FEWEST_STEPS = 12;
  private static final int MOST_STEPS = 40;

  /**
   * The budget of steps times unknowns. Long stripes average more weights, and need fewer steps.
   */
  private static final int WORK = 250_000;

  /** The iteration ends when the squared preconditioned residual has fallen to this share. */
  private static final double TOLERANCE = 1e-4;

  private final TileBasis basis;
  private final int modes;
  private final CosineTransform along;

  /** For each scale, the weights of main by main, main by second, and second by second field. */
  private final float[][][] mainWeights;

  private final float[][][] mixedWeights;
  private final float[][] secondWeights;

  /** For each scale, room for the weighted differences of both fields. */
  private final float[][][] weighted;

  NormalEquations(
      TileBasis basis,
      List<DifferenceMoments> scales,
      Amplitude main,
      Amplitude second,
      int modes) {
    this.basis = basis;
    this.modes = modes;
    // The fields are smooth along the stripes, so a few long cells represent the weights as well.
    int cells = Math.min(basis.cells, CosineTransform.fastSize(modes * 3 / 2));
    along = new CosineTransform(cells);
    weighted = new float[scales.size()][cells + 1][basis.width];
    mainWeights = new float[scales.size()][][];
    mixedWeights = new float[scales.size()][][];
    secondWeights = new float[scales.size()][];
    for (int s = 0; s < scales.size(); s++) {
      mainWeights[s] = FloatRows.resample(scales.get(s).weight(main, main), cells);
      mixedWeights[s] = FloatRows.resample(scales.get(s).weight(main, second), cells);
      secondWeights[s] = FloatRows.resample(scales.get(s).weight(second, second), 1)[0];
    }
  }

  /** Returns the sum over the scales of the adjoint of their differences, applied to some cells. */
  static float[][] adjoint(float[][][] byScale) {
    float[][] sum = new float[byScale[0].length][byScale[0][0].length];
    float[] buffer = new float[sum[0].length];
    for (int s = byScale.length - 1; s >= 0; s--) {
      for (int y = 0; y < sum.length; y++) {
        FloatRows.addAdjointDifferences(sum[y], byScale[s][y], buffer);
      }
      DifferenceScale.ALL.get(s).smoothAcross(sum);
    }
    return sum;
  }

  /**
   * Improves a solution in place by preconditioned conjugate gradients.
   *
   * @param pull the data term's descent direction at the solution
   * @param curvature roughly the diagonal of the data term
   * @param precision the diagonal of the prior
   * @return by how much the energy has fallen, where the specimen's own is about 1
   */
  double improve(float[][] solution, float[][] pull, float[][] curvature, float[][] precision) {
    float[][] preconditioner = FloatRows.combine(1, curvature, 1, precision);
    for (float[] row : preconditioner) {
      for (int k = 0; k < row.length; k++) {
        row[k] = 1 / row[k];
      }
    }
    float[][] residual = FloatRows.combine(1, pull, -1, FloatRows.product(precision, solution));
    float[][] direction = FloatRows.product(preconditioner, residual);
    double size = FloatRows.dot(residual, direction);
    double goal = size * TOLERANCE;
    double fall = 0;
    int steps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, WORK / (modes * basis.width)));
    for (int n = 0; n < steps && size > goal; n++) {
      float[][] image = apply(direction);
      for (int m = 0; m <= modes; m++) {
        FloatRows.addProduct(image[m], precision[m], direction[m]);
      }
      double step = size / FloatRows.dot(direction, image);
      if (!(step > 0 && step < Float.MAX_VALUE)) {
        break;
      }
      fall += step * size;
      for (int m = 0; m <= modes; m++) {
        FloatRows.add(solution[m], step, direction[m]);
        FloatRows.add(residual[m], -step, image[m]);
        FloatRows.multiply(image[m], preconditioner[m], residual[m]);
      }
      double before = size;
      size = FloatRows.dot(residual, image);
      for (int m = 0; m <= modes; m++) {
        FloatRows.combine(direction[m], 1, image[m], size / before, direction[m]);
      }
    }
    return fall;
  }

  /** Multiplies by the matrix of the data term. */
  private float[][] apply(float[][] spectrum) {
    float[][] profiles = basis.across.inverseAcross(spectrum);
    float[][] fields = append(along.inverse(Arrays.copyOf(profiles, modes)), profiles[modes]);
    int cells = fields.length - 1;

    for (int s = 0; s < weighted.length; s++) {
      float[][] steps =
          FloatRows.differences(DifferenceScale.ALL.get(s).smoothAcross(fields), weighted[s]);
      float[] second = steps[cells];
      float[] mixed = new float[basis.width];
      for (int y = 0; y < cells; y++) {
        FloatRows.addProduct(mixed, mixedWeights[s][y], steps[y]);
        FloatRows.multiply(steps[y], steps[y], mainWeights[s][y]);
        FloatRows.addProduct(steps[y], mixedWeights[s][y], second);
      }
      FloatRows.multiply(second, second, secondWeights[s]);
      FloatRows.add(second, 1.0 / cells, mixed);
    }
    float[][] sum = adjoint(weighted);
    float[][] main = Arrays.copyOf(along.forward(Arrays.copyOf(sum, cells)), modes);
    return basis.across.forwardAcross(append(main, sum[cells]));
  }

  /** Returns some rows followed by one more, all shared with the arguments. */
  static float[][] append(float[][] rows, float[] last) {
    float[][] all = Arrays.copyOf(rows, rows.length + 1);
    all[rows.length] = last;
    return all;
  }
}
