package lacuna.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.Cholesky;

/**
 * How noise is correlated: a white part, and a part that is white noise blurred by a Gaussian with
 * a width of its own along x and y.
 *
 * <p>The mean square of a second difference at lag h is σ² (6 − 8 ρ(h) + 2 ρ(2h)). For noise it
 * levels off. For the specimen it keeps growing, so the fit has a power of h to take that up.
 */
final class NoiseCorrelation {
  static final int[] LAGS = {1, 2, 3, 4, 6, 8};

  private static final double[] WIDTHS = {0, 0.45, 0.55, 0.7, 0.85, 1, 1.2, 1.45, 1.7, 2, 2.4};
  private static final double[][] KERNELS =
      Arrays.stream(WIDTHS).mapToObj(NoiseCorrelation::gaussian).toArray(double[][]::new);
  private static final double[][] CORRELATIONS =
      Arrays.stream(KERNELS).map(NoiseCorrelation::autocorrelation).toArray(double[][]::new);

  private static final int POWERS = 3;

  /** The number of textures that are coarser than any grain, and so never noise. */
  private static final int COARSE_TEXTURES = 12;

  private static final double[][] SPECIMENS = specimens();

  /** What a blurred part or a specimen must gain in the sum of squared relative errors. */
  private static final double PARSIMONY = 0.02;

  /** Beside a specimen, coarser grain cannot be told from its texture. */
  private static final double WIDEST_AMID_STRUCTURE = 1;

  private static final double WIDEST_AMID_TEXTURE = 0.55;

  /** The variance of both parts together, in the variogram's units. */
  final double variance;

  /** The blurred part's share of the variance. */
  final double blurred;

  private final int alongX;
  private final int alongY;
  private final double cost;

  private NoiseCorrelation(double white, double blur, int alongX, int alongY, double cost) {
    variance = white + blur;
    blurred = blur > 0 ? blur / variance : 0;
    this.alongX = alongX;
    this.alongY = alongY;
    this.cost = cost;
  }

  /**
   * Fits the mean squares at each of the {@link #LAGS} along x and then y. NaN marks a gap.
   *
   * @param fineOnly whether coarse grain is the specimen's texture even if it looks like noise
   */
  static NoiseCorrelation fit(double[] variogram, boolean fineOnly) {
    NoiseCorrelation best = new NoiseCorrelation(0, 0, 0, 0, Double.POSITIVE_INFINITY);
    for (int x = 0; x < WIDTHS.length; x++) {
      for (int y = 0; y < WIDTHS.length; y++) {
        int specimens = specimensBeside(Math.max(WIDTHS[x], WIDTHS[y]), fineOnly);
        for (int specimen = 0; specimen < specimens; specimen++) {
          // Without a white part first, and then with one.
          for (int first = x + y > 0 ? 1 : 0; first >= 0; first--) {
            NoiseCorrelation next = fit(variogram, x, y, specimen, first);
            best = next.cost < best.cost ? next : best;
          }
        }
      }
    }
    return best;
  }

  /**
   * Returns how many of the {@link #SPECIMENS} can be told from a grain of some width, or 0 if it
   * is no grain.
   */
  private static int specimensBeside(double width, boolean fineOnly) {
    if (width > WIDEST_AMID_STRUCTURE) {
      return fineOnly ? 0 : 1;
    }
    if (width <= WIDEST_AMID_TEXTURE) {
      return fineOnly ? SPECIMENS.length : 1 + POWERS + COARSE_TEXTURES;
    }
    return fineOnly ? 1 : 1 + POWERS;
  }

  /**
   * Returns the mean squares at each lag that a specimen may add: none, powers, and smooth textures
   * from coarse to fine.
   */
  private static double[][] specimens() {
    List<double[]> shapes = new ArrayList<>();
    shapes.add(new double[LAGS.length]);
    for (int power = 1; power <= POWERS; power++) {
      double exponent = power;
      shapes.add(Arrays.stream(LAGS).mapToDouble(lag -> Math.pow(lag, exponent)).toArray());
    }
    for (double width = 7.4; width > 0.95; width /= 1.1) {
      double[] rho = autocorrelation(gaussian(width));
      shapes.add(
          Arrays.stream(LAGS)
              .mapToDouble(lag -> 6 - 8 * at(rho, lag) + 2 * at(rho, 2 * lag))
              .toArray());
    }
    return shapes.toArray(new double[0][]);
  }

  /** Fits white, blurred and specimen terms, from the {@code first} on, by least squares. */
  private static NoiseCorrelation fit(double[] variogram, int x, int y, int specimen, int first) {
    double[][] normal = new double[3][3];
    double[] right = new double[3];
    double[] terms = new double[3];
    int count = 0;
    for (int k = 0; k < variogram.length; k++) {
      if (variogram[k] > 0) {
        int lag = LAGS[k % LAGS.length];
        double[] rho = CORRELATIONS[k < LAGS.length ? x : y];
        terms[0] = first == 0 ? 6 : 0;
        terms[1] = x + y > 0 ? 6 - 8 * at(rho, lag) + 2 * at(rho, 2 * lag) : 0;
        terms[2] = SPECIMENS[specimen][k % LAGS.length];
        for (int i = 0; i < 3; i++) {
          right[i] += terms[i] / variogram[k];
          for (int j = 0; j <= i; j++) {
            normal[i][j] += terms[i] * terms[j] / (variogram[k] * variogram[k]);
          }
        }
        count++;
      }
    }
    for (int i = 0; i < 3; i++) {
      normal[i][i] = normal[i][i] > 0 ? normal[i][i] * (1 + 1e-9) : 1;
    }
    double[] weights = Cholesky.solve(normal, right);
    double cost =
        count + PARSIMONY * ((x + y > 0 ? 1 : 0) + (x != y ? 1 : 0) + (specimen > 0 ? 1 : 0));
    for (int i = 0; i < 3; i++) {
      cost -= weights[i] >= 0 ? weights[i] * right[i] : Double.NEGATIVE_INFINITY;
    }
    return new NoiseCorrelation(weights[0], weights[1], x, y, cost);
  }

  /** Returns a Gaussian whose squares add up to 1, so that it keeps white noise's variance. */
  private static double[] gaussian(double width) {
    int radius = (int) Math.ceil(3 * width);
    double[] kernel = new double[2 * radius + 1];
    Arrays.setAll(
        kernel, i -> i == radius ? 1 : Math.exp(-0.5 * Math.pow((i - radius) / width, 2)));
    double norm = Math.sqrt(Arrays.stream(kernel).map(value -> value * value).sum());
    return Arrays.stream(kernel).map(value -> value / norm).toArray();
  }

  private static double[] autocorrelation(double[] kernel) {
    double[] rho = new double[kernel.length];
    for (int lag = 0; lag < rho.length; lag++) {
      for (int i = lag; i < kernel.length; i++) {
        rho[lag] += kernel[i] * kernel[i - lag];
      }
    }
    return rho;
  }

  private static double at(double[] rho, int lag) {
    return Math.abs(lag) < rho.length ? rho[Math.abs(lag)] : 0;
  }

  /** Returns the blur along x (axis 0) or y. Do not change it. */
  double[] kernel(int axis) {
    return KERNELS[axis == 0 ? alongX : alongY];
  }

  /** Returns the correlation of two different pixels. */
  double correlation(int dx, int dy) {
    return blurred * at(CORRELATIONS[alongX], dx) * at(CORRELATIONS[alongY], dy);
  }
}
