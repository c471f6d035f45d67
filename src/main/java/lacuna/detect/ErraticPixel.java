package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;

/**
 * A pixel whose values are plausible in any one picture, but not in a stack. A stuck pixel has the
 * same value in all, although its neighbours are noisy. A flickering one jumps out again and again,
 * while its neighbours stay. The evidence for both is the chance that a sound pixel does the same.
 */
final class ErraticPixel {
  /** In fewer pictures, a pixel's noise is not known well enough to count its jumps. */
  static final int FEWEST_TO_FLICKER = 12;

  /** A jump is this many times the fluctuation of the pixels nearby: 4.3 standard deviations. */
  private static final float JUMP = 5.9f;

  /** Jumps are at least so many times the noise around them in their own pictures. */
  private static final double PLAIN = 4.5;

  /** The logarithm of the odds that any one pixel is erratic. */
  private static final double PRIOR = Math.log(1e-5);

  /** Light that optics have focused raises the neighbours by more than this share of the peak. */
  private static final double SKIRT = 0.1;

  final int x;
  final int y;
  final double logOdds;
  final boolean stuck;

  private ErraticPixel(int x, int y, double logChance, boolean stuck) {
    this.x = x;
    this.y = y;
    this.stuck = stuck;
    logOdds = PRIOR - logChance;
  }

  /** Returns the size of a jump at each pixel of a row, from the eight nearest in that row. */
  static float[] jumpLimits(float[] fluctuation, float step) {
    float[] limits = new float[fluctuation.length];
    int last = limits.length - 1;
    for (int x = 0; x <= last; x++) {
      float sum = 0;
      for (int k = 1; k <= 4; k++) {
        sum += fluctuation[x >= k ? x - k : Math.min(last, x + k + 4)];
        sum += fluctuation[x + k <= last ? x + k : Math.max(0, x - k - 4)];
      }
      limits[x] = JUMP * (sum / 8 + step / 4);
    }
    return limits;
  }

  /**
   * Searches the rows from {@code top} up to {@code end}.
   *
   * @param frames each picture's rows from {@code first} on
   * @param jumps for the same rows, the number of pictures in which each pixel jumps out
   */
  static List<ErraticPixel> find(float[][][] frames, byte[][] jumps, int first, int top, int end) {
    long jumping = 1;
    for (byte[] row : jumps) {
      for (byte count : row) {
        jumping += count > 0 ? 1 : 0;
      }
    }
    double rate = jumping / ((double) jumps.length * jumps[0].length);
    List<ErraticPixel> found = new ArrayList<>();
    for (int y = Math.max(1, top - first); y < Math.min(jumps.length - 1, end - first); y++) {
      for (int x = 1; x < jumps[y].length - 1; x++) {
        boolean stuck = frames.length > 3 && isConstant(frames, x, y);
        if (stuck || jumps[y][x] > 1) {
          double chance =
              stuck ? logChanceOfRepeats(frames, x, y) : logChanceOfJumps(jumps, rate, x, y);
          if (PRIOR - chance > 0 && (stuck || jumpsAlone(frames, jumps[y][x], x, y))) {
            found.add(new ErraticPixel(x, first + y, chance, stuck));
          }
        }
      }
    }
    return found;
  }

  private static boolean isConstant(float[][][] frames, int x, int y) {
    for (float[][] frame : frames) {
      if (frame[y][x] != frames[0][y][x]) {
        return false;
      }
    }
    return true;
  }

  /** A sound pixel repeats its value as often as the neighbour that does so most. */
  private static double logChanceOfRepeats(float[][][] frames, int x, int y) {
    int most = 0;
    for (int k = 0; k < 9 && 2 * most < frames.length; k++) {
      int repeats = 0;
      for (int t = 1; t < frames.length && k != 4; t++) {
        float value = frames[t][y + k / 3 - 1][x + k % 3 - 1];
        repeats += Math.abs(value - frames[t - 1][y + k / 3 - 1][x + k % 3 - 1]) > 0 ? 0 : 1;
      }
      most = Math.max(most, repeats);
    }
    return 2 * most >= frames.length
        ? 0
        : (frames.length - 1) * Math.log((most + 0.25) / frames.length);
  }

  /** A sound pixel's jumps follow Poisson's law, at the rate of all pixels or of its neighbours. */
  private static double logChanceOfJumps(byte[][] jumps, double rate, int x, int y) {
    int around = -jumps[y][x];
    for (int k = 0; k < 9; k++) {
      around += jumps[y + k / 3 - 1][x + k % 3 - 1];
    }
    double expected = Math.max(rate, (around - 1) / 8.0);
    double chance = -expected;
    for (int k = 1; k <= jumps[y][x]; k++) {
      chance += Math.log(expected / k);
    }
    return expected < jumps[y][x] ? chance : 0;
  }

  /** Returns whether the neighbours stay as they are in the pictures where a pixel jumps most. */
  private static boolean jumpsAlone(float[][][] frames, int jumps, int x, int y) {
    double[] own = new double[frames.length];
    double[] around = new double[frames.length];
    for (int t = 0; t < frames.length; t++) {
      float[][] frame = frames[t];
      double corners =
          (frame[y - 1][x - 1] + frame[y - 1][x + 1] + frame[y + 1][x - 1] + frame[y + 1][x + 1])
              / 4;
      around[t] =
          (frame[y - 1][x] + frame[y + 1][x] + frame[y][x - 1] + frame[y][x + 1]) / 4 - corners;
      own[t] = frame[y][x] - corners;
    }
    double usual = PlaneOperations.over(0, own.length, t -> own[t]).median();
    double usualAround = PlaneOperations.over(0, own.length, t -> around[t]).median();
    OrderStatistics sizes = PlaneOperations.over(0, own.length, t -> Math.abs(own[t] - usual));
    double least = sizes.at(1 - (jumps - 0.5) / (own.length - 1));
    double product = 0;
    double power = 0;
    double roughness = 0;
    for (int t = 0; t < own.length; t++) {
      if (Math.abs(own[t] - usual) >= least) {
        product += (own[t] - usual) * (around[t] - usualAround);
        power += (own[t] - usual) * (own[t] - usual);
        roughness += roughness(frames[t], x, y);
      }
    }
    double noise =
        PlaneOperations.over(0, own.length, t -> Math.abs(around[t] - usualAround)).at(0.68);
    // A bright object that passes by brings more noise with it, also to the pixels nearby.
    return power > PLAIN * PLAIN * roughness && product / power < SKIRT + noise / Math.sqrt(power);
  }

  /** Returns the variance of the noise in the rows just above and below a pixel. */
  private static double roughness(float[][] frame, int x, int y) {
    double sum = 0;
    int count = 0;
    for (int row = y - 1; row <= y + 1; row += 2) {
      for (int i = Math.max(1, x - 4); i <= Math.min(frame[row].length - 2, x + 4); i++, count++) {
        sum += Math.pow(2 * frame[row][i] - frame[row][i - 1] - frame[row][i + 1], 2) / 6;
      }
    }
    return sum / count;
  }
}
