package lacuna.noise;

import static lacuna.noise.NoiseWindow.BLOCK;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lacuna.core.OrderStatistics;

/**
 * The noise among a window's known pixels: its strength at each intensity, and its {@link
 * NoiseCorrelation}.
 *
 * <p>Both come from second differences, which a slope does not affect. They are gathered block by
 * block, and blocks that stand out hold an edge and are left out.
 */
final class NoiseModel {
  /** A strength is the median of at least this many blocks of like intensity. */
  private static final int GROUP = 16;

  /** A block beyond this many times the median holds more than noise. */
  private static final double OUTLIER = 5;

  /** How far above a straight line the variance may lie, as it does after a gamma curve. */
  private static final double BULGE = 3;

  /** A blurred part with this share of the variance may be texture. */
  private static final double COARSE = 0.2;

  /** The least squared mean magnitude, as a share of the mean square, that passes for Gaussian. */
  private static final double GAUSSIAN = 0.58;

  final NoiseCorrelation grain;

  /** Pairs of an intensity and the roughness there, by rising intensity. */
  private final List<double[]> strengths = new ArrayList<>();

  /** Whether only fine grain counts as noise. */
  private final boolean fineOnly;

  NoiseModel(double[][] known, boolean fineOnly) {
    this.fineOnly = fineOnly;
    List<Block> blocks = new ArrayList<>();
    for (int top = 0; top < known.length; top += BLOCK) {
      for (int left = 0; left < known[0].length; left += BLOCK) {
        Block block = new Block(known, left, top);
        if (!Double.isNaN(block.intensity)) {
          blocks.add(block);
        }
      }
    }
    findStrengths(blocks);
    capStrengths();
    NoiseCorrelation overall = fit(blocks);
    grain = overall.blurred > COARSE ? fit(quietest(blocks)) : overall;
  }

  private NoiseCorrelation fit(List<Block> blocks) {
    double[] variogram = new double[2 * NoiseCorrelation.LAGS.length];
    for (int k = 0; k < variogram.length; k++) {
      variogram[k] = relativeRoughness(blocks, k);
    }
    return NoiseCorrelation.fit(variogram, fineOnly);
  }

  /**
   * Tells coarse noise from the specimen's texture, which has heavy tails: returns the most blocks,
   * from the smoothest on, whose differences together look Gaussian.
   */
  private List<Block> quietest(List<Block> all) {
    List<Block> blocks = new ArrayList<>(all);
    blocks.removeIf(block -> !(block.roughness() / roughness(block.intensity) < Double.MAX_VALUE));
    blocks.sort(
        Comparator.comparingDouble(block -> block.roughness() / roughness(block.intensity)));
    int keep = Math.min(blocks.size(), Math.max(GROUP, blocks.size() / 10));
    double[][] sums = new double[2][3];
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      double strength = roughness(block.intensity);
      double shape = 0;
      for (int axis = 0; axis < 2; axis++) {
        int k = 1 + axis * NoiseCorrelation.LAGS.length;
        sums[axis][0] += block.magnitudes[k] / Math.sqrt(strength);
        sums[axis][1] += block.squares[k] / strength;
        sums[axis][2] += block.counts[k];
        shape += sums[axis][0] * sums[axis][0] / (sums[axis][1] * sums[axis][2]) / 2;
      }
      keep = shape < GAUSSIAN ? keep : Math.max(keep, i + 1);
    }
    return blocks.subList(0, keep);
  }

  /** Returns the standard deviation of the noise at an intensity. */
  double deviation(double intensity) {
    return Math.sqrt(grain.variance * roughness(intensity));
  }

  private void findStrengths(List<Block> all) {
    List<Block> blocks = new ArrayList<>(all);
    blocks.removeIf(block -> Double.isNaN(block.roughness()) || block.holdsEdge());
    blocks.sort(Comparator.comparingDouble(block -> block.intensity));
    OrderStatistics intensity = new OrderStatistics();
    OrderStatistics roughness = new OrderStatistics();
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      intensity.add(block.intensity);
      roughness.add(block.roughness());
      int left = blocks.size() - 1 - i;
      // Blocks that differ by no more than their noise stay together: fewer groups are steadier.
      boolean full =
          intensity.count() % GROUP == 0
              && left >= GROUP
              && blocks.get(i + GROUP).intensity - intensity.at(0) > Math.sqrt(roughness.median());
      if (full || left == 0) {
        strengths.add(new double[] {intensity.median(), roughness.median()});
        intensity = new OrderStatistics();
        roughness = new OrderStatistics();
      }
    }
  }

  /**
   * A camera's variance is about linear in intensity. A group far above the line between a darker
   * and a brighter one lies on the flanks of objects.
   */
  private void capStrengths() {
    double[] capped = strengths.stream().mapToDouble(group -> group[1]).toArray();
    for (int i = 0; i < capped.length; i++) {
      for (int j = i + 2; j < capped.length; j++) {
        for (int k = i + 1; k < j && strengths.get(i)[1] * strengths.get(j)[1] > 0; k++) {
          double line = between(strengths.get(i), strengths.get(j), strengths.get(k)[0]);
          capped[k] = Math.min(capped[k], BULGE * line);
        }
      }
    }
    for (int k = 0; k < capped.length; k++) {
      strengths.get(k)[1] = capped[k];
    }
  }

  private static double between(double[] below, double[] above, double intensity) {
    double span = above[0] - below[0];
    return span > 0 ? below[1] + (above[1] - below[1]) * (intensity - below[0]) / span : above[1];
  }

  private double roughness(double intensity) {
    for (int k = 0; k < strengths.size(); k++) {
      double[] above = strengths.get(k);
      if (intensity < above[0] && k > 0) {
        return between(strengths.get(k - 1), above, intensity);
      }
      if (intensity < above[0] || k == strengths.size() - 1) {
        return above[1];
      }
    }
    return 0;
  }

  /** Returns the trimmed mean of one second difference's square, in units of the strength. */
  private double relativeRoughness(List<Block> blocks, int k) {
    double[] ratios = new double[blocks.size()];
    OrderStatistics typical = new OrderStatistics();
    for (int i = 0; i < ratios.length; i++) {
      Block block = blocks.get(i);
      double strength = roughness(block.intensity);
      ratios[i] = strength > 0 ? block.squares[k] / block.counts[k] / strength : Double.NaN;
      typical.add(ratios[i]);
    }
    double sum = 0;
    int count = 0;
    for (int i = 0; i < ratios.length; i++) {
      int samples = blocks.get(i).counts[k];
      if (ratios[i] <= typical.median() * (OUTLIER + 20.0 / samples)) {
        sum += samples * ratios[i];
        count += samples;
      }
    }
    return sum / count;
  }

  /** One block's mean, and its squared second differences at each lag, along x and then y. */
  private static final class Block {
    final double intensity;
    final double[] squares = new double[2 * NoiseCorrelation.LAGS.length];
    final int[] counts = new int[squares.length];
    final double[] magnitudes = new double[squares.length];

    Block(double[][] known, int left, int top) {
      int width = known[0].length;
      int right = Math.min(width, left + BLOCK);
      double sum = 0;
      int count = 0;
      for (int y = top; y < Math.min(known.length, top + BLOCK); y++) {
        double[] row = known[y];
        for (int x = left; x < right; x++) {
          if (!Double.isNaN(row[x])) {
            sum += row[x];
            count++;
          }
        }
        for (int k = 0; k < NoiseCorrelation.LAGS.length; k++) {
          int lag = NoiseCorrelation.LAGS[k];
          add(k, row, row, row, lag, Math.max(left, lag), Math.min(right, width - lag));
          if (y >= lag && y + lag < known.length) {
            add(
                k + NoiseCorrelation.LAGS.length,
                known[y - lag],
                row,
                known[y + lag],
                0,
                left,
                right);
          }
        }
      }
      intensity = sum / count;
    }

    private void add(
        int k, double[] before, double[] row, double[] after, int lag, int from, int to) {
      double sum = 0;
      double magnitude = 0;
      int count = 0;
      for (int x = from; x < to; x++) {
        double difference = before[x - lag] - 2 * row[x] + after[x + lag];
        if (!Double.isNaN(difference)) {
          sum += difference * difference;
          magnitude += Math.abs(difference);
          count++;
        }
      }
      squares[k] += sum;
      magnitudes[k] += magnitude;
      counts[k] += count;
    }

    /**
     * Returns whether a few pixels have all the roughness. For Gaussian noise, the squared mean
     * magnitude is 0.64 of the mean square.
     */
    boolean holdsEdge() {
      for (int k : new int[] {0, NoiseCorrelation.LAGS.length}) {
        if (magnitudes[k] * magnitudes[k] < 0.3 * counts[k] * squares[k]) {
          return true;
        }
      }
      return false;
    }

    /** Returns the mean square at the two shortest lags. */
    double roughness() {
      int y = NoiseCorrelation.LAGS.length;
      return (squares[0] + squares[1] + squares[y] + squares[y + 1])
          / (counts[0] + counts[1] + counts[y] + counts[y + 1]);
    }
  }
}
