package lacuna.solver.tv;

import java.util.Arrays;

/**
 * A plain scalar transcription of Getreuer's split Bregman algorithm for one grey plane. It sweeps
 * the whole image. It is the oracle of the tuned solver, and the baseline of the benchmark.
 */
public final class PlainBregman {
  private final int width;
  private final int height;
  private final double gamma;
  private final double[] observed;
  private final double[] lambda;
  private final double[] image;
  private final double[][] split;
  private final double[][] bregman;

  /** Creates a solver with a λ for each pixel, which is 0 in the holes. */
  public PlainBregman(float[] pixels, double[] lambda, int width, double gamma) {
    this.width = width;
    this.lambda = lambda;
    this.gamma = gamma;
    height = pixels.length / width;
    observed = widen(pixels);
    image = widen(pixels);
    split = new double[2][pixels.length];
    bregman = new double[2][pixels.length];
  }

  public static double[] widen(float[] pixels) {
    double[] wide = new double[pixels.length];
    Arrays.setAll(wide, i -> pixels[i]);
    return wide;
  }

  /** Runs some iterations and returns the image. */
  public double[] iterate(int iterations) {
    for (int k = 0; k < iterations; k++) {
      shrink();
      relax();
      for (int i = 0; i < image.length; i++) {
        bregman[0][i] += along(image, i) - split[0][i];
        bregman[1][i] += down(image, i) - split[1][i];
      }
    }
    return image;
  }

  /** Returns the energy of eq. 10. */
  public double energy(double[] u) {
    return energy(u, u.length);
  }

  /** Returns the energy of the terms at the first so many pixels. */
  double energy(double[] u, int pixels) {
    double sum = 0;
    for (int i = 0; i < pixels; i++) {
      sum += Math.hypot(along(u, i), down(u, i)) + lambda[i] / 2 * Math.pow(u[i] - observed[i], 2);
    }
    return sum;
  }

  /** Eq. 16. */
  private void shrink() {
    for (int i = 0; i < image.length; i++) {
      double x = along(image, i) + bregman[0][i];
      double y = down(image, i) + bregman[1][i];
      double norm = Math.sqrt(x * x + y * y);
      double factor = norm > 1 / gamma ? 1 - 1 / (gamma * norm) : 0;
      split[0][i] = factor * x;
      split[1][i] = factor * y;
    }
  }

  /** One Gauss–Seidel sweep on eq. 18. */
  private void relax() {
    for (int y = 0, i = 0; y < height; y++) {
      for (int x = 0; x < width; x++, i++) {
        double sum = lambda[i] / gamma * observed[i];
        double diagonal = lambda[i] / gamma;
        for (int axis = 0; axis < 2; axis++) {
          int step = axis == 0 ? 1 : width;
          if (axis == 0 ? x < width - 1 : y < height - 1) {
            sum += image[i + step] - split[axis][i] + bregman[axis][i];
            diagonal++;
          }
          if (axis == 0 ? x > 0 : y > 0) {
            sum += image[i - step] + split[axis][i - step] - bregman[axis][i - step];
            diagonal++;
          }
        }
        image[i] = sum / diagonal;
      }
    }
  }

  private double along(double[] u, int i) {
    return i % width < width - 1 ? u[i + 1] - u[i] : 0;
  }

  private double down(double[] u, int i) {
    return i + width < u.length ? u[i + width] - u[i] : 0;
  }
}
