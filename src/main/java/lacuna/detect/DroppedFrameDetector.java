package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.WorkerPool;
import lacuna.region.PlaneSource;

/**
 * Finds planes of a sequence in which the picture has vanished: a few in a row whose contrast is a
 * small share of that just before and just after. At an end of the sequence they must be blank.
 */
public final class DroppedFrameDetector {
  private static final int MOST_IN_A_ROW = 8;
  private static final double SHARE = 0.1;
  private static final int BAND = 256;

  private final double[] contrast;

  /** Measures every plane. */
  public DroppedFrameDetector(PlaneSource planes, WorkerPool team) {
    contrast = new double[planes.count()];
    team.each(contrast.length, (plane, worker) -> contrast[plane] = contrast(planes, plane, team));
  }

  /** Returns the mean absolute deviation from the mean, which a few hot pixels hardly change. */
  private static double contrast(PlaneSource planes, int plane, WorkerPool team) {
    double mean = meanDeviation(planes, plane, Double.NaN, team);
    double contrast = meanDeviation(planes, plane, mean, team);
    return contrast > 1e-9 * Math.abs(mean) ? contrast : 0;
  }

  /** Returns the mean distance from a value, or the plain mean if that value is NaN. */
  private static double meanDeviation(
      PlaneSource planes, int plane, double centre, WorkerPool team) {
    double sum = 0;
    long count = 0;
    for (int top = 0; top < planes.height(); top += BAND) {
      team.checkpoint();
      for (double[] row : planes.rows(plane, top, Math.min(planes.height(), top + BAND))) {
        for (double value : row) {
          if (Double.isFinite(value)) {
            sum += Double.isNaN(centre) ? value : Math.abs(value - centre);
            count++;
          }
        }
      }
    }
    return sum / count;
  }

  /** Returns those of a sequence of planes that were dropped. */
  public List<Integer> among(int[] sequence) {
    List<Integer> dropped = new ArrayList<>();
    int n = sequence.length;
    for (int first = 0; first < n; first++) {
      double highest = 0;
      for (int end = first + 1; end <= Math.min(n, first + MOST_IN_A_ROW); end++) {
        highest = Math.max(highest, contrast[sequence[end - 1]]);
        double before = first > 0 ? contrast[sequence[first - 1]] : Double.POSITIVE_INFINITY;
        double after = end < n ? contrast[sequence[end]] : Double.POSITIVE_INFINITY;
        boolean inside = first > 0 && end < n;
        if (highest < SHARE * Math.min(before, after)
            && (inside || highest == 0)
            && end - first < n) {
          for (int k = first; k < end; k++) {
            dropped.add(sequence[k]);
          }
        }
      }
    }
    return dropped;
  }
}
