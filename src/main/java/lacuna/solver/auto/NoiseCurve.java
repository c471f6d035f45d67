package lacuna.solver.auto;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import lacuna.core.ArrayShape;
import lacuna.core.Cholesky;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * The variance of a channel's white noise at each intensity (a photon transfer curve), from a
 * bounded sample of second differences. No estimate can predict that part of a pixel.
 */
public final class NoiseCurve implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_SAMPLES = 10_000;
  private static final int MOST_GROUPS = 12;
  private static final int GROUP = 100;

  /** Curves whose variances differ by more than this factor are of different cameras or gains. */
  private static final double ALIKE = 3;

  /** The intensity that 1% of the pixels exceed, and its distance from that which 5% exceed. */
  final double brightest;

  final double upperTail;

  private final double[] levels;
  private final double[] variances;

  public NoiseCurve(List<? extends MaskedVolume> volumes, int channel) {
    DoubleStream.Builder pairs = DoubleStream.builder();
    volumes.forEach(volume -> sample(volume, channel, MOST_SAMPLES / volumes.size() + 1, pairs));
    double[] samples = pairs.build().toArray();
    int[] order = orderByLevel(samples);
    int n = order.length;
    brightest = n >= GROUP ? samples[order[n * 99 / 100]] : Double.POSITIVE_INFINITY;
    upperTail = n >= GROUP ? brightest - samples[order[n * 95 / 100]] : 0;
    int groups = Math.min(MOST_GROUPS, n / GROUP);
    levels = new double[groups];
    variances = new double[groups];
    for (int k = 0; k < groups; k++) {
      int[] group = Arrays.copyOfRange(order, k * n / groups, (k + 1) * n / groups);
      levels[k] = samples[group[group.length / 2]];
      variances[k] = variance(samples, group);
    }
  }

  /** Returns the index of each pair's level, the lowest level first. */
  private static int[] orderByLevel(double[] samples) {
    long[] keys = new long[samples.length / 2];
    for (int i = 0; i < keys.length; i++) {
      int bits = Float.floatToIntBits((float) samples[2 * i]);
      keys[i] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32 | 2L * i;
    }
    Arrays.sort(keys);
    return ArrayShape.vector(keys.length, i -> (int) keys[i]);
  }

  private static double variance(double[] samples, int[] group) {
    double[] sizes = new double[group.length];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = samples[group[i] + 1];
    }
    Arrays.sort(sizes);
    // The smaller three quarters hold no edges. In white noise, their mean square is 2.2 σ².
    int calm = sizes.length * 3 / 4;
    return Cholesky.dot(sizes, sizes, calm) / calm / 2.2;
  }

  /** Collects about so many pairs of a level and the size of the second difference there. */
  private static void sample(
      MaskedVolume volume, int channel, int count, DoubleStream.Builder samples) {
    RunLengthMask missing = volume.missing(channel);
    double all = (double) missing.rows() * missing.size(0);
    // Where most pixels are missing, few have both neighbours.
    double usable = all * Math.pow(1 - missing.pixels() / all, 3);
    volume.forEachKnownRow(
        channel,
        (int) (usable / count) | 1,
        line -> {
          for (int x = 1; x + 1 < line.length; x++) {
            double difference = line[x - 1] - 2 * line[x] + line[x + 1];
            if (!Double.isNaN(difference)) {
              samples.add((line[x - 1] + line[x] + line[x + 1]) / 3).add(Math.abs(difference));
            }
          }
        });
  }

  /**
   * Returns whether another image's typical pixel has a level and a noise that occur in this one.
   */
  public boolean covers(NoiseCurve other) {
    if (levels.length == 0 || other.levels.length == 0) {
      return true;
    }
    double level = other.median();
    double slack = (brightest - levels[0]) / 2;
    return level >= levels[0] - slack
        && level <= brightest + slack
        && other.at(level) <= ALIKE * at(level)
        && at(level) <= ALIKE * other.at(level);
  }

  /** Returns the intensity of the typical pixel, or NaN if there were too few. */
  double median() {
    return levels.length == 0 ? Double.NaN : levels[levels.length / 2];
  }

  /** Returns the variance of the noise at an intensity. */
  public double at(double level) {
    for (int k = 0; k < levels.length; k++) {
      if (level < levels[k]) {
        return k == 0
            ? variances[0]
            : variances[k]
                + (variances[k - 1] - variances[k])
                    * (levels[k] - level)
                    / (levels[k] - levels[k - 1]);
      }
    }
    return levels.length == 0 ? 0 : variances[levels.length - 1];
  }
}
