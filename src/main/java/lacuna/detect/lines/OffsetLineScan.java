package lacuna.detect.lines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.core.OrderStatistics;
import lacuna.detect.GreyLevels;
import lacuna.detect.PlaneOperations;
import org.jspecify.annotations.Nullable;

/**
 * Finds stretches of rows that lie above or below the rows on both sides, such as a column with the
 * wrong gain or a scan scar. Across such a line the profile is a box, where a real fibre's is a
 * bell.
 *
 * <p>The statistic is the line's mean height over the standard deviation of the same mean on the
 * rows nearby. As in Vo, Atwood and Drakopoulos (2018, Optics Express 26, 28396), that spares a
 * sensor's usual pattern. On sound data it follows Student's law with about 20 degrees of freedom.
 */
final class OffsetLineScan {
  /** The statistic that a whole row needs, which one sound row in a million reaches. */
  private static final double WHOLE = 7;

  /**
   * What a row needs that is off by less than a pixel's noise, lies on the border or is partial;
   * and what a stretch of less than a third needs, of which an image has very many.
   */
  private static final double UNUSUAL = 10;

  private static final double SHORT = 14;

  /** How many rows on each side give the standard deviation. */
  private static final int NEIGHBOURS = 24;

  /** Optics give a line a skirt of more than this share of its height, and mostly twice that. */
  private static final double SKIRT = 0.13;

  /**
   * A bin votes for a line by its height in standard deviations, up to the first bound, less the
   * second. A stretch is examined if its votes sum to the third.
   */
  private static final float MOST_VOTE = 5;

  private static final float COST = 2.3f;
  private static final float VOTES = 6;

  /** The noise of a pixel, in that of a bin's height. */
  private static final double PIXEL_NOISE = Math.sqrt(BinnedRows.BIN / 1.5);

  private final float[][] rows;
  private final BinnedRows binned;
  private final double[] values;
  private final int shortest;
  private final float step;
  private final float leastNoise;
  private final List<BadLine> lines = new ArrayList<>();

  // The rows under test, and which of their sides are used, as BinnedRows numbers them.
  private int top;
  private int end;
  private int side;

  /** Prepares for some rows, which are also given transposed. */
  OffsetLineScan(float[][] rows, float[][] across, int shortestLine, GreyLevels levels) {
    this.rows = rows;
    shortest = shortestLine;
    step = levels.step;
    leastNoise = levels.leastNoise / 3;
    binned = new BinnedRows(across, leastNoise);
    values = new double[binned.bins];
  }

  List<BadLine> find() {
    for (int width = 1; width <= BadLine.WIDEST && binned.length >= shortest; width++) {
      float[] sums = new float[binned.rows];
      float[] running = new float[binned.rows];
      float[] best = new float[binned.rows];
      for (int bin = 0; bin < binned.bins; bin++) {
        screen(binned.steps[bin], binned.noise[bin], width, sums, running, best);
      }
      for (top = 0; top + width <= binned.rows && binned.rows > 4 * width; top++) {
        end = top + width;
        side = top == 0 ? 1 : end == binned.rows ? -1 : 0;
        if (side == 0
            ? Math.abs(sums[top]) > 4.5 * Math.sqrt(binned.bins) || best[top] > VOTES
            : width <= 2) {
          examine(best[top] > VOTES);
        }
      }
    }
    lines.sort(Comparator.comparingDouble(line -> -line.ratio));
    List<BadLine> apart = new ArrayList<>();
    for (BadLine line : lines) {
      if (apart.stream().noneMatch(line::touches)) {
        apart.add(line);
      }
    }
    return apart;
  }

  /** Adds one bin to each row's sum of heights, and to its running and its best sum of votes. */
  private static void screen(
      float[] steps, float[] noise, int width, float[] sums, float[] running, float[] best) {
    for (int y = 1; y < sums.length - width; y++) {
      int at = y + BinnedRows.PAD;
      float height = (steps[at] - steps[at + width]) / (2 * noise[y]);
      if (Math.abs(height) > COST) {
        float skirt = (steps[at - 1] - steps[at + width + 1]) / (2 * noise[y]);
        float tilt =
            (steps[at] + steps[at + width] - steps[at - 1] - steps[at + width + 1])
                / (2 * noise[y]);
        sums[y] += Math.copySign(COST, height);
        running[y] =
            Math.max(
                0,
                running[y]
                    + vote(height, Float.isNaN(skirt) ? 0 : skirt, Float.isNaN(tilt) ? 0 : tilt));
        best[y] = Math.max(best[y], running[y]);
      } else if (!Float.isNaN(height)) {
        sums[y] += height;
        running[y] = running[y] > 0 ? Math.max(0, running[y] + Math.abs(height) - COST) : 0;
      }
    }
  }

  /** A bin loses its vote by as much as its profile departs from a box beyond the noise. */
  private static float vote(float height, float skirt, float tilt) {
    float size = Math.abs(height);
    float misfit = Math.max(0, Math.max(Math.abs(skirt), Math.abs(tilt) / 2) - 2);
    return Math.max(0, Math.min(MOST_VOTE, size - 4 * misfit)) - COST;
  }

  private double height(int bin) {
    return binned.height(bin, top, end, side);
  }

  private double noise(int bin) {
    return binned.noise[bin][top];
  }

  private void examine(boolean hasStretches) {
    int before = lines.size();
    if (hasStretches && side == 0) {
      double[] votes = new double[binned.bins];
      for (int bin = 0; bin < votes.length; bin++) {
        float noise = (float) noise(bin);
        votes[bin] =
            Double.isNaN(height(bin) + binned.tilt(bin, top, end))
                ? 0
                : vote(
                    (float) height(bin) / noise,
                    binned.skirt(bin, top, end, 0) / noise,
                    binned.tilt(bin, top, end) / noise);
      }
      examineStretches(votes, 0, votes.length);
    }
    if (lines.stream().skip(before).noneMatch(line -> line.ratio >= 1)) {
      BadLine line = test(0, binned.bins, false);
      if (line != null) {
        lines.add(line);
      }
    }
  }

  /** Tests the stretch with the most votes within a range of bins, and then those beside it. */
  private void examineStretches(double[] votes, int first, int last) {
    int[] best = PlaneOperations.bestStretch(first, last, bin -> votes[bin]);
    int from = best[0];
    int to = best[1];
    if (Arrays.stream(votes, from, to).sum() <= VOTES) {
      return;
    }
    OrderStatistics heights = PlaneOperations.over(from, to, bin -> height(bin) / noise(bin));
    boolean changesSign = heights.at(0.1) < -MOST_VOTE && heights.at(0.9) > MOST_VOTE;
    BadLine line =
        (to - from + 1) * BinnedRows.BIN >= shortest ? test(from, to, changesSign) : null;
    if (line != null) {
      boolean isLong = 3 * (to - from) >= binned.bins;
      line.from = isLong && from > 2 && !isSound(0, from, from, to) ? 0 : edge(from, 1);
      line.to =
          isLong && to < binned.bins - 2 && !isSound(to, binned.bins, from, to)
              ? binned.length
              : edge(to - 1, -1);
      if (20 * (line.to - line.from) >= 19 * binned.length) {
        line.from = 0;
        line.to = binned.length;
      }
      // The fainter end of a line that fades is not measured.
      if (8 * (line.to - line.from) >= 7 * shortest) {
        lines.add(line);
      }
    }
    examineStretches(votes, first, from);
    examineStretches(votes, to, last);
  }

  /** Returns the line in a range of bins, or null if it is faint or has no box for a profile. */
  private @Nullable BadLine test(int from, int to, boolean changesSign) {
    double[] weights = new double[binned.bins];
    for (int bin = from; bin < to; bin++) {
      weights[bin] = (changesSign ? Math.signum(height(bin)) : 1) / noise(bin);
    }
    double mean = mean(from, to, bin -> weights[bin] * height(bin));
    double size = Math.abs(mean);
    double leastScatter = 0.8 / Math.sqrt(to - from);
    if (!(size > 0.7 * WHOLE * leastScatter)) {
      return null;
    }
    double skirt =
        Math.abs(mean(from, to, bin -> weights[bin] * binned.skirt(bin, top, end, side)));
    if (!(skirt < 2 * SKIRT * size)) {
      return null;
    }
    double unevenness =
        side == 0 ? Math.abs(mean(from, to, bin -> weights[bin] * binned.tilt(bin, top, end))) : 0;
    for (int y = top + 1; y < end; y++) {
      int row = y;
      unevenness =
          Math.max(
              unevenness,
              1.5
                  * Math.abs(
                      mean(from, to, bin -> weights[bin] * binned.innerStep(bin, top, end, row))));
    }
    double scatter =
        unevenness < size / 2 ? Math.max(leastScatter, scatter(from, to, weights)) : Double.NaN;
    if (!(size > WHOLE / 2 * scatter && medianExcess(from, to, weights) / mean > 0.4)
        || isEnlarged(from, to)) {
      return null;
    }
    BadLine line = new BadLine(top, end, binned.start(from), binned.start(to));
    line.height = mean(from, to, bin -> changesSign ? Math.abs(height(bin)) : height(bin));
    boolean whole = 10 * (to - from) >= 9 * binned.bins;
    double needed =
        3 * (to - from) < binned.bins
            ? SHORT
            : whole && side == 0 && size > PIXEL_NOISE ? WHOLE : UNUSUAL;
    line.ratio = size / scatter / needed;
    // The outermost row of a sensor is often a little off, and has only one side to go by.
    line.mayBeSignal = side != 0 && (size < 3 * PIXEL_NOISE || !isSteady());
    boolean sharp = skirt < SKIRT * size + 2 * scatter;
    return line.ratio > 0.5 && sharp && Math.abs(line.height) > step ? line : null;
  }

  /**
   * Returns the weighted median of how far the pixels lie beyond the nearer side. A row of points,
   * or an edge, has a mean height too, but most of its pixels have none.
   */
  private double medianExcess(int from, int to, double[] weights) {
    OrderStatistics excesses = new OrderStatistics();
    for (int bin = from; bin < to; bin++) {
      double tilt = side == 0 ? Math.abs(binned.tilt(bin, top, end)) - 2 * noise(bin) : 0;
      for (int x = binned.start(bin); x < binned.start(bin + 1); x++) {
        double excess = side == 0 ? excess(x) : height(bin);
        excesses.add(weights[bin] * (tilt > Math.abs(height(bin)) / 2 ? 0 : excess));
      }
    }
    return excesses.median();
  }

  private double excess(int x) {
    return (rows[top][x] - rows[top - 1][x] + (rows[end - 1][x] - rows[end][x])) / 2;
  }

  /** Returns whether rows nearby repeat each other, as they do after an image has been enlarged. */
  private boolean isEnlarged(int from, int to) {
    int repeats = 0;
    for (int y = Math.max(1, top - 4); y < Math.min(rows.length, end + 4); y++) {
      int row = y;
      boolean varies = binned.levels[from][y] != binned.levels[to - 1][y];
      repeats +=
          varies
                  && IntStream.range(from, to)
                      .allMatch(bin -> binned.steps[bin][row + BinnedRows.PAD] == 0)
              ? 1
              : 0;
    }
    return repeats > 1 && !(binned.noise[(from + to) / 2][top] <= leastNoise);
  }

  /**
   * Returns whether one offset or one gain fits all along. What enters from outside comes and goes.
   */
  private boolean isSteady() {
    OrderStatistics offsets = PlaneOperations.over(0, binned.bins, this::height);
    OrderStatistics gains =
        PlaneOperations.over(
            0, binned.bins, bin -> height(bin) / (binned.levels[bin][top] - height(bin)));
    return Stream.of(offsets, gains)
        .anyMatch(some -> some.at(0.85) - some.at(0.15) < Math.abs(some.median()));
  }

  /**
   * Returns Huber's robust mean of some bins' values, or NaN if most are NaN. Values are cut off at
   * 1.5 times their mean distance from the estimate so far.
   */
  private double mean(int from, int to, IntToDoubleFunction value) {
    int count = 0;
    for (int bin = from; bin < to; bin++) {
      values[count] = value.applyAsDouble(bin);
      count += Double.isNaN(values[count]) ? 0 : 1;
    }
    double centre = 0;
    double most = Double.MAX_VALUE;
    for (int round = 0; round < 6; round++) {
      double sum = 0;
      double sizes = 0;
      for (int i = 0; i < count; i++) {
        double distance = values[i] - centre;
        distance = distance > most ? most : distance < -most ? -most : distance;
        sum += distance;
        sizes += Math.abs(distance);
      }
      centre += sum / count;
      most = round == 0 ? most : 1.5 * sizes / count;
    }
    return 2 * count < to - from ? Double.NaN : centre;
  }

  /** Returns the standard deviation of the weighted mean height on the rows nearby. */
  private double scatter(int from, int to, double[] weights) {
    OrderStatistics sizes = new OrderStatistics();
    int first = Math.max(-top, Math.min(-NEIGHBOURS, binned.rows - end - 2 * NEIGHBOURS));
    for (int k = first; k <= first + 2 * NEIGHBOURS; k++) {
      int shift = k;
      if (Math.abs(shift) > end - top + 2) {
        sizes.add(
            Math.abs(
                mean(
                    from,
                    to,
                    bin -> weights[bin] * binned.height(bin, top + shift, end + shift, side))));
      }
    }
    // This quantile of a normal variable's size is 1.28. Few rows may be alike by chance.
    return sizes.at(0.8) / 1.28 * Math.max(1, NEIGHBOURS / (double) sizes.count());
  }

  /**
   * Returns whether a line would show in some bins if it went on there, and does not. It is
   * expected to be as high as in the bins where it was found, or lower where the scene is darker.
   */
  private boolean isSound(int first, int last, int from, int to) {
    int near = first < from ? from : Math.max(from, to - 4);
    int far = Math.min(to, near + 4);
    double height = mean(near, far, this::height);
    double level = mean(near, far, bin -> binned.levels[bin][top - 1]);
    double logLikelihood = 0;
    for (int bin = first; bin < last; bin++) {
      double share = level > 0 ? Math.max(0, Math.min(1, binned.levels[bin][top - 1] / level)) : 1;
      double expected = share * height / noise(bin);
      double seen = height(bin) / noise(bin);
      double term = Math.min(Math.pow(seen - expected, 2), MOST_VOTE * MOST_VOTE / 2) - seen * seen;
      logLikelihood += Double.isNaN(term) ? 0 : Math.max(-MOST_VOTE, term / 2);
    }
    return logLikelihood > MOST_VOTE;
  }

  /** Returns the pixel at which a line begins near a bin or, looking back, the one past its end. */
  private int edge(int bin, int inwards) {
    int inner = Math.max(0, Math.min(binned.bins - 1, bin + inwards));
    double height = Double.isNaN(height(inner)) ? height(bin) : height(inner);
    int x = inwards > 0 ? binned.start(inner + 1) - 1 : binned.start(inner);
    int edge = x;
    double sum = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < 4 * BinnedRows.BIN && x >= 0 && x < binned.length; k++, x -= inwards) {
      double excess = excess(x);
      sum +=
          Double.isNaN(excess / height) ? 0 : Math.max(-1, Math.min(1, 2.2 * excess / height - 1));
      // Most lines run to the border, so that needs less evidence.
      if (sum + (x == 0 || x == binned.length - 1 ? 2.5 : 0) >= best) {
        best = sum;
        edge = x;
      }
    }
    return inwards > 0 ? edge : edge + 1;
  }
}
