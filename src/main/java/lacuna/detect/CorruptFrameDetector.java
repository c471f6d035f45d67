package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;

/**
 * Finds planes of a sequence in which the picture has vanished: a few in a row whose contrast is a
 * small share of that just before and just after. At an end of the sequence they must be blank.
 */
final class CorruptFrameDetector implements DefectDetector {
  private static final int MOST_IN_A_ROW = 8;
  private static final double SHARE = 0.1;
  private static final int BAND = 256;

  @Override
  public int margin(DefectCriteria criteria) {
    return 0;
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    if (image.groups.size('Z') * image.groups.size('T') == 1) {
      return;
    }
    double[] contrast = new double[image.planes];
    WorkerPool pool = run.pool();
    pool.each(
        image.planes, (plane, worker) -> contrast[plane] = contrast(image.stored, plane, pool));
    boolean[] dropped = new boolean[image.planes];
    for (char axis : new char[] {'Z', 'T'}) {
      for (int[] sequence : image.groups.along(axis)) {
        among(sequence, contrast).forEach(plane -> dropped[plane] = true);
      }
    }
    RunLengthMask whole = RunLengthMask.all(image.width, image.height);
    for (int[] picture : image.groups.pictures()) {
      if (Arrays.stream(picture).allMatch(plane -> dropped[plane])) {
        Arrays.stream(picture).forEach(plane -> findings.add(plane, whole));
      }
    }
  }

  /** Returns the mean absolute deviation from the mean, which a few hot pixels hardly change. */
  private static double contrast(WindowSource planes, int plane, WorkerPool pool) {
    double mean = meanDeviation(planes, plane, Double.NaN, pool);
    double contrast = meanDeviation(planes, plane, mean, pool);
    return contrast > 1e-9 * Math.abs(mean) ? contrast : 0;
  }

  /** Returns the mean distance from a value, or the plain mean if that value is NaN. */
  private static double meanDeviation(
      WindowSource planes, int plane, double centre, WorkerPool pool) {
    double sum = 0;
    long count = 0;
    for (int top = 0; top < planes.height; top += BAND) {
      pool.checkpoint();
      for (double[] row :
          planes.read(plane, 0, top, planes.width, Math.min(planes.height, top + BAND))) {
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
  private static List<Integer> among(int[] sequence, double[] contrast) {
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
