package lacuna.noise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lacuna.core.Cholesky;
import lacuna.core.PlaneFunction;

/**
 * Predicts correlated noise inside a hole from the nearest known pixels, by simple kriging. {@link
 * MatchedNoise} kriges the difference between the real and the simulated noise and adds it
 * (conditional simulation), so that the two join without a step at the hole's edge.
 */
final class NoiseKriging {
  static final int RADIUS = 6;

  private static final int MOST = 14;

  /** Keeps the covariance well conditioned when the noise has no white part. */
  private static final double NUGGET = 2e-3;

  private static final List<int[]> OFFSETS = offsets();

  private final double[][] known;
  private final NoiseCorrelation grain;
  private final Map<String, double[]> solved = new HashMap<>();

  NoiseKriging(double[][] known, NoiseCorrelation grain) {
    this.known = known;
    this.grain = grain;
  }

  private static List<int[]> offsets() {
    List<int[]> offsets = new ArrayList<>();
    for (int dy = -RADIUS; dy <= RADIUS; dy++) {
      for (int dx = -RADIUS; dx <= RADIUS; dx++) {
        if (dx * dx + dy * dy <= RADIUS * RADIUS + 1) {
          offsets.add(new int[] {dx, dy});
        }
      }
    }
    offsets.sort(Comparator.comparingInt(offset -> offset[0] * offset[0] + offset[1] * offset[1]));
    return offsets;
  }

  /** Returns the prediction at an unknown pixel of a field that is given at known ones. */
  double predict(int x, int y, PlaneFunction field) {
    if (grain.blurred == 0) {
      return 0;
    }
    char[] chosen = new char[MOST];
    int count = 0;
    for (int k = 0; k < OFFSETS.size() && count < MOST; k++) {
      int atX = x + OFFSETS.get(k)[0];
      int atY = y + OFFSETS.get(k)[1];
      boolean inside = atY >= 0 && atY < known.length && atX >= 0 && atX < known[0].length;
      if (inside && !Double.isNaN(known[atY][atX])) {
        chosen[count++] = (char) k;
      }
    }
    double[] weights = solved.computeIfAbsent(new String(chosen, 0, count), this::weights);
    double sum = 0;
    for (int i = 0; i < count; i++) {
      int[] offset = OFFSETS.get(chosen[i]);
      sum += weights[i] * field.at(x + offset[0], y + offset[1]);
    }
    return sum;
  }

  /** Returns the weights for some offsets, each given as a character that holds its index. */
  private double[] weights(String chosen) {
    double[][] covariance = new double[chosen.length()][chosen.length()];
    double[] target = new double[chosen.length()];
    for (int i = 0; i < target.length; i++) {
      int[] a = OFFSETS.get(chosen.charAt(i));
      target[i] = grain.correlation(a[0], a[1]);
      covariance[i][i] = 1 + NUGGET;
      for (int j = 0; j < i; j++) {
        int[] b = OFFSETS.get(chosen.charAt(j));
        covariance[i][j] = grain.correlation(a[0] - b[0], a[1] - b[1]);
      }
    }
    return Cholesky.solve(covariance, target);
  }
}
