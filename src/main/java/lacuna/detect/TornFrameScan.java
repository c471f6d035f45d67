package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds bands of rows that are displaced, or belong to another frame. They lie between seams: rows
 * that differ from the one above far more than their neighbours do.
 */
final class TornFrameScan {
  private static final int MOST_SEAMS = 12;

  private final SearchedImage image;
  private final int plane;
  private final int[] nearby;
  private final RowStatistics[] statistics;

  /** Prepares for a plane, given the planes that serve as a reference, nearest first. */
  TornFrameScan(SearchedImage image, int plane, int[] nearby, RowStatistics[] statistics) {
    this.image = image;
    this.plane = plane;
    this.nearby = nearby.clone();
    this.statistics = statistics;
  }

  void find(DefectFindings findings) {
    List<Integer> cuts = new ArrayList<>();
    cuts.add(0);
    for (int y = 1; y < image.height; y++) {
      if (isSeam(y)) {
        cuts.add(y);
      }
    }
    cuts.add(image.height);
    if (cuts.size() == 2 || cuts.size() > MOST_SEAMS + 2) {
      return;
    }
    double[] mismatch = new double[cuts.size() - 1];
    Arrays.setAll(mismatch, k -> nearby.length > 1 ? mismatch(cuts.get(k), cuts.get(k + 1)) : 0);
    double limit = Math.min(1.5, Math.max(1, 1.4 * Arrays.stream(mismatch).min().orElse(0)));
    for (int k = 0; k < mismatch.length; k++) {
      int top = cuts.get(k);
      int end = cuts.get(k + 1);
      if (end - top > BadLineDetector.WIDEST
          && (nearby.length > 1 ? mismatch[k] > limit : isDisplaced(top, end))) {
        findings.add(plane, PlaneOperations.rows(image, top, end).build(), true);
      }
    }
  }

  private double step(int source, int y) {
    return RowStatistics.whole(statistics[source].across, y);
  }

  private boolean isSeam(int y) {
    double limit = step(plane, y) / (1 + 0.08 * image.criteria.threshold);
    float[][] parts = statistics[plane].across;
    return limit > image.step / 2
        && Arrays.stream(parts).filter(part -> part[y] > 1.2 * part[y - 1] || y == 1).count()
            >= parts.length - 1
        && !(step(plane, y - 1) > limit || step(plane, y + 1) > limit)
        && PlaneOperations.over(y - 4, y + 5, row -> step(plane, row)).median() < limit
        && !(PlaneOperations.over(0, nearby.length, k -> step(nearby[k], y)).median() > limit);
  }

  /**
   * Returns how far some rows are from the planes nearby, over how far those are from each other.
   */
  private double mismatch(int top, int end) {
    double own =
        Math.min(distance(plane, nearby[0], top, end), distance(plane, nearby[1], top, end));
    return own / distance(nearby[0], nearby[1], top, end);
  }

  private double distance(int first, int second, int top, int end) {
    double sum = 0;
    for (int y = top; y < end; y += 1 + (end - top) / 64) {
      sum += RowStatistics.meanStep(row(first, y), row(second, y), 0, 0, image.width);
    }
    return sum;
  }

  /** Returns whether one shift along x heals the seams on both sides of some rows. */
  private boolean isDisplaced(int top, int end) {
    int shift = top == 0 || end == image.height ? 0 : healingShift(top);
    return shift != 0 && Math.abs(shift + healingShift(end)) <= 2;
  }

  /** Returns the shift of a row that halves its distance from the row above, or 0. */
  private int healingShift(int y) {
    double[] row = row(plane, y);
    double[] above = row(plane, y - 1);
    double best = 0.6;
    int found = 0;
    for (int shift = -image.width / 2; shift <= image.width / 2; shift++) {
      int from = Math.max(0, shift);
      int to = Math.min(image.width, image.width + shift);
      double share =
          RowStatistics.meanStep(row, above, shift, from, to)
              / RowStatistics.meanStep(row, above, 0, from, to);
      if (share < best) {
        best = share;
        found = shift;
      }
    }
    return found;
  }

  private double[] row(int source, int y) {
    return image.read(source, 0, y, image.width, y + 1)[0];
  }
}
