package lacuna.solver.auto;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * The variance of a channel's white noise at each intensity (a photon transfer curve), from a
 * bounded sample of second differences. No estimate can predict that part of a pixel.
 */
final class NoiseCurve implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_SAMPLES = 20_000;
  private static final int MOST_GROUPS = 12;
  private static final int GROUP = 100;

  /** Curves whose variances differ by more than this factor are of different cameras or gains. */
  private static final double ALIKE = 3;

  /** The intensity that 1% of the pixels exceed, and its distance from that which 5% exceed. */
  final double brightest;

  final double upperTail;

  private final double[] levels;
  private final double[] variances;

  NoiseCurve(List<? extends MaskedVolume> volumes, int channel) {
    List<double[]> samples = new ArrayList<>();
    volumes.forEach(volume -> sample(volume, channel, MOST_SAMPLES / volumes.size() + 1, samples));
    samples.sort(Comparator.comparingDouble(sample -> sample[0]));
    boolean enough = samples.size() >= GROUP;
    brightest = enough ? samples.get(samples.size() * 99 / 100)[0] : Double.POSITIVE_INFINITY;
    upperTail = enough ? brightest - samples.get(samples.size() * 95 / 100)[0] : 0;
    int groups = Math.min(MOST_GROUPS, samples.size() / GROUP);
    levels = new double[groups];
    variances = new double[groups];
    for (int k = 0; k < groups; k++) {
      List<double[]> group =
          samples.subList(k * samples.size() / groups, (k + 1) * samples.size() / groups);
      levels[k] = group.get(group.size() / 2)[0];
      // The smaller three quarters hold no edges. In white noise, their mean square is 2.2 σ².
      variances[k] =
          group.stream()
                  .mapToDouble(sample -> sample[1] * sample[1])
                  .sorted()
                  .limit(group.size() * 3L / 4)
                  .average()
                  .orElse(0)
              / 2.2;
    }
  }

  /** Collects about so many pairs of a level and the size of the second difference there. */
  private static void sample(MaskedVolume volume, int channel, int count, List<double[]> samples) {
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
              samples.add(
                  new double[] {(line[x - 1] + line[x] + line[x + 1]) / 3, Math.abs(difference)});
            }
          }
        });
  }

  /**
   * Returns whether another image's typical pixel has a level and a noise that occur in this one.
   */
  boolean covers(NoiseCurve other) {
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

  double at(double level) {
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
