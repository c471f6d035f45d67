package lacuna.detect.frames;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneOperations;

/**
 * Finds bands of rows that are displaced, or belong to another frame. They lie between seams: rows
 * that differ from the one above far more than their neighbours do.
 *
 * <p>The statistic is how far a band's detail is from that of the nearest pictures, over how far
 * theirs are from each other. On sound data it is 1 or less. Each row's level and the band's
 * contrast are left out, so that rows that ripple or flicker keep their data.
 */
final class TornFrameScan {
  /** A seam's step is this many times that of the rows around it. */
  private static final double SEAM = 1.8;

  private static final int MOST_SEAMS = 12;

  /** The nearest pictures tell what belongs in a band if their detail there correlates by this. */
  private static final double SAME_SCENE = 0.5;

  /** The statistic that is needed, over that of the picture's best band, and at the most. */
  private static final double MISMATCH = 1.4;

  private static final double MOST_NEEDED = 1.5;

  /** A band has at least this many rows, of which at most so many are compared. */
  private static final int THINNEST = 5;

  private static final int COMPARED = 48;

  private final DefectWindow window;
  private final RowStatistics own;
  private final RowStatistics[] nearby;

  /** Prepares for a window, given the pictures that serve as a reference, nearest first. */
  TornFrameScan(DefectWindow window, RowStatistics own, RowStatistics[] nearby) {
    this.window = window;
    this.own = own;
    this.nearby = nearby;
  }

  /** Returns the seams, or none if there are so many that they are the scene's or the sensor's. */
  List<Integer> seams() {
    List<Integer> seams = new ArrayList<>();
    for (int y = 1; y < window.height; y++) {
      if (isSeam(y)) {
        seams.add(y);
      }
    }
    return seams.size() > MOST_SEAMS ? new ArrayList<>() : seams;
  }

  void report() {
    List<Integer> cuts = seams();
    if (cuts.isEmpty()) {
      return;
    }
    cuts.add(0, 0);
    cuts.add(window.height);
    double[] mismatch = new double[cuts.size() - 1];
    Arrays.setAll(mismatch, k -> nearby.length > 1 ? mismatch(cuts.get(k), cuts.get(k + 1)) : 0);
    double best = PlaneOperations.over(0, mismatch.length, k -> mismatch[k]).at(0);
    double needed = Math.min(MOST_NEEDED, Math.max(1.2, MISMATCH * best));
    for (int k = 0; k < mismatch.length; k++) {
      int top = cuts.get(k);
      int end = cuts.get(k + 1);
      boolean open =
          end - top >= THINNEST
              && !Float.isNaN(RowStatistics.mean(window.values[(top + end) / 2], Float.NaN));
      double evidence =
          !open ? 0 : nearby.length > 1 ? mismatch[k] / needed : isDisplaced(top, end) ? 2 : 0;
      if (evidence > 1) {
        window.report(
            new Finding.Builder(
                DefectKind.CORRUPT,
                window.rows(top, end).build(),
                window.criteria.score(DefectKind.CORRUPT, evidence, false),
                "These rows lie between seams, and their detail does not belong there."));
      }
    }
  }

  private boolean isSeam(int y) {
    double limit = RowStatistics.whole(own.across, y) / SEAM;
    if (!(limit > window.levels.leastNoise)
        || RowStatistics.whole(own.across, y - 1) > limit
        || RowStatistics.whole(own.across, y + 1) > limit) {
      return false;
    }
    return Arrays.stream(own.across).filter(part -> part[y] > 1.2 * part[y - 1] || y == 1).count()
            >= RowStatistics.PARTS - 1
        && PlaneOperations.over(y - 4, y + 5, row -> RowStatistics.whole(own.across, row)).median()
            < limit
        && !(PlaneOperations.over(0, nearby.length, k -> RowStatistics.whole(nearby[k].across, y))
                .median()
            > limit);
  }

  private double mismatch(int top, int end) {
    double[] band = detail(own.picture, top, end);
    double[] first = detail(nearby[0].picture, top, end);
    double[] second = detail(nearby[1].picture, top, end);
    double nearest =
        Math.max(
            PlaneOperations.correlation(band, first), PlaneOperations.correlation(band, second));
    double between = PlaneOperations.correlation(first, second);
    return between > SAME_SCENE ? Math.sqrt((1 - nearest) / (1 - between)) : Double.NaN;
  }

  /**
   * Returns the differences between distant pixels in some rows of a band, unless one is clipped.
   */
  private double[] detail(int[] picture, int top, int end) {
    int rows = Math.min(COMPARED, end - top);
    int lag = window.width / 8;
    double white = picture.length * window.source.type.getMaxValue();
    double[] detail = new double[rows * window.width];
    for (int k = 0; k < rows; k++) {
      int y = top + k * (end - top) / rows;
      float[] row = window.source.readRows(picture, y, y + 1)[0];
      // Hits and hot pixels would dominate the correlation.
      float most = 4 * RowStatistics.meanStep(row, row, lag, lag, row.length, Float.MAX_VALUE);
      for (int x = 0; x < row.length; x++) {
        boolean known =
            x >= lag && row[x] * row[x - lag] != 0 && Math.max(row[x], row[x - lag]) < white;
        detail[k * row.length + x] =
            known ? Math.max(-most, Math.min(most, row[x] - row[x - lag])) : Double.NaN;
      }
    }
    return detail;
  }

  /** Returns whether one shift along x heals the seams on both sides of some rows. */
  private boolean isDisplaced(int top, int end) {
    int shift = top == 0 || end == window.height ? 0 : healingShift(top);
    return shift != 0 && Math.abs(shift + healingShift(end)) <= 2;
  }

  /** Returns the shift of a row that nearly halves its distance from the row above, or 0. */
  private int healingShift(int y) {
    float[] row = window.values[y];
    float[] above = window.values[y - 1];
    double best = 0.6;
    int found = 0;
    for (int shift = -window.width / 2; shift <= window.width / 2; shift++) {
      int from = Math.max(0, shift);
      int to = Math.min(window.width, window.width + shift);
      double share =
          RowStatistics.meanStep(row, above, shift, from, to, Float.MAX_VALUE)
              / RowStatistics.meanStep(row, above, 0, from, to, Float.MAX_VALUE);
      if (share < best) {
        best = share;
        found = shift;
      }
    }
    return found;
  }
}
