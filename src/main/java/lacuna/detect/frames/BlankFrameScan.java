package lacuna.detect.frames;

import java.util.Arrays;
import java.util.function.IntPredicate;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneGroups;
import lacuna.detect.PlaneOperations;

/**
 * Tests whether a picture has vanished from a sequence: it holds nothing but noise, and its
 * contrast is a small share of that of the pictures before and after. Blank pictures that come in a
 * pattern, or that pad the sequence's ends, were never taken and are no defect.
 */
final class BlankFrameScan {
  /** The most blank pictures in a row that are a defect, within a sequence and at its end. */
  private static final int MOST_IN_A_ROW = 8;

  private static final int MOST_AT_END = 2;

  /** A blank picture has less than this share of the contrast of the others. */
  private static final double SHARE = 0.1;

  /** A pattern is sought so many pictures to each side. */
  private static final int REACH = 24;

  /** Content is judged on the means of blocks of this side. */
  private static final int BLOCK = 8;

  private final DefectWindow window;
  private final PlaneGroups groups;
  private final int[] picture;

  BlankFrameScan(DefectWindow window) {
    this.window = window;
    groups = window.groups;
    picture = window.picture();
  }

  /** Reports the picture if it was dropped, and returns whether it is blank among live ones. */
  boolean report() {
    if (groups.sequenceLength < 2 || hasContent(window.values)) {
      return false;
    }
    double own = contrast(window.values);
    IntPredicate live = steps -> SHARE * contrast(sample(groups.moved(picture, steps))) > own;
    int before = nearestLive(-1, live);
    int after = before == 0 ? 0 : nearestLive(1, live);
    boolean inside = groups.has(picture, before) && groups.has(picture, after);
    int run = after - before - 1;
    if (after == 0 || run == groups.sequenceLength || run > MOST_IN_A_ROW || (!inside && own > 0)) {
      return false;
    }
    int otherEnd =
        groups.has(picture, before)
            ? -groups.position(picture)
            : groups.sequenceLength - 1 - groups.position(picture);
    if (!isInPattern(run, live) && (inside || (run <= MOST_AT_END && live.test(otherEnd)))) {
      // A plane of noise between two unlike ones may be a dim channel, in a list of channels.
      boolean oneScene =
          own == 0
              || PlaneOperations.likeness(
                      window.source, groups.moved(picture, before), groups.moved(picture, after))
                  > 0.5;
      window.report(
          new Finding.Builder(
              DefectKind.CORRUPT,
              RunLengthMask.all(window.width, window.height),
              window.criteria.score(DefectKind.CORRUPT, 4, !oneScene),
              "The plane is blank, while those around it show a scene."));
    }
    return true;
  }

  /** Returns the steps to the nearest live picture or just past the end, or 0 if both are far. */
  private int nearestLive(int direction, IntPredicate live) {
    for (int steps = direction; Math.abs(steps) <= MOST_IN_A_ROW; steps += direction) {
      if (!groups.has(picture, steps) || live.test(steps)) {
        return steps;
      }
    }
    return 0;
  }

  /** Returns whether blank pictures are about half of those nearby, or recur at a fixed period. */
  private boolean isInPattern(int run, IntPredicate live) {
    int first = Math.max(-REACH, -groups.position(picture));
    boolean[] blank =
        new boolean[Math.min(REACH + 1, groups.sequenceLength - groups.position(picture)) - first];
    int count = 0;
    for (int k = 0; k < blank.length; k++) {
      blank[k] = !live.test(first + k);
      count += blank[k] ? 1 : 0;
    }
    for (int period = run + 1; 2 * period < blank.length; period++) {
      boolean repeats = count > 2 * run;
      for (int k = period; k < blank.length && repeats; k++) {
        repeats = blank[k] == blank[k - period];
      }
      if (repeats) {
        return true;
      }
    }
    return count > run
        ? 5 * count >= 2 * blank.length
        : blank.length - count < Math.min(2, count + 1);
  }

  /** Reads a few rows that are spread over a picture. */
  private float[][] sample(int[] other) {
    float[][] rows = new float[Math.min(window.height, 12)][];
    for (int k = 0; k < rows.length; k++) {
      int y = (2 * k + 1) * window.height / (2 * rows.length);
      rows[k] = window.source.readRows(other, y, y + 1)[0];
      for (int x = 0; x < window.width; x++) {
        rows[k][x] = Float.isNaN(window.values[y][x]) ? Float.NaN : rows[k][x];
      }
    }
    return rows;
  }

  /** Returns the mean absolute deviation from the mean, which a few hot pixels hardly change. */
  private static double contrast(float[][] rows) {
    float[] means = new float[rows.length];
    for (int y = 0; y < rows.length; y++) {
      means[y] = RowStatistics.mean(rows[y], Float.NaN);
    }
    float centre = RowStatistics.mean(means, Float.NaN);
    for (int y = 0; y < rows.length; y++) {
      means[y] = RowStatistics.mean(rows[y], centre);
    }
    return RowStatistics.mean(means, Float.NaN);
  }

  /**
   * Returns whether the means of blocks vary more than the pixels' noise explains, by an F-test.
   * The mixed difference of four blocks ignores the row and column pattern of a dark frame. A large
   * picture is taken in bands, and the first with content settles it.
   */
  private static boolean hasContent(float[][] rows) {
    int band = Math.max(16 * BLOCK, (1 << 17) / rows[0].length);
    for (int top = 0; top < rows.length; top += band) {
      float[][] part = Arrays.copyOfRange(rows, top, Math.min(rows.length, top + band));
      double[] fine = mixedDifferences(part, 1);
      double[] coarse = mixedDifferences(PlaneOperations.bin(part, BLOCK), 3);
      double ratio = BLOCK * BLOCK * (coarse[0] / coarse[1]) / (fine[0] / fine[1]);
      if (ratio > 1.1 + 7 / Math.sqrt(coarse[1])) {
        return true;
      }
    }
    return false;
  }

  /** Returns the sum of the squared mixed differences at some lag, and their number. */
  private static double[] mixedDifferences(float[][] v, int lag) {
    double[] sums = new double[2];
    for (int y = lag; y < v.length; y++) {
      for (int x = lag; x < v[y].length; x++) {
        double mixed = v[y][x] - v[y - lag][x] - (v[y][x - lag] - v[y - lag][x - lag]);
        if (!Double.isNaN(mixed)) {
          sums[0] += mixed * mixed;
          sums[1]++;
        }
      }
    }
    return sums;
  }
}
