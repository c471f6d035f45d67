package lacuna.detect.frames;

import java.util.Arrays;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;

/** Finds frames, and bands of rows, that are blank, garbled, torn or stale. */
public final class CorruptFrameDetector implements DefectDetector {
  /** How many pictures of the sequence serve as a reference, where anything looks amiss. */
  private static final int NEARBY = 6;

  /** The rows of a narrower image have too few pixels to be told from chance. */
  private static final int NARROWEST = 32;

  @Override
  public void search(DefectWindow window) {
    if (!window.criteria.seeks(DefectKind.CORRUPT)
        || new BlankFrameScan(window).report()
        || Math.min(window.width, window.height) < NARROWEST) {
      return;
    }
    RowStatistics own = new RowStatistics(window, window.picture());
    RowStatistics[] nearby = statistics(window, new RowStatistics[0], 2);
    if (new CorruptRowScan(window, own, nearby).looksAmiss()
        || new CorruptRowScan(window, own).looksAmiss()
        || !new TornFrameScan(window, own, nearby).seams().isEmpty()) {
      nearby = statistics(window, nearby, NEARBY);
      new CorruptRowScan(window, own, nearby).report();
      new TornFrameScan(window, own, nearby).report();
    }
  }

  /** Returns the statistics of so many pictures nearby, of which the first are known already. */
  private static RowStatistics[] statistics(DefectWindow window, RowStatistics[] known, int count) {
    int[][] pictures = window.groups.nearby(window.picture(), count);
    RowStatistics[] all = Arrays.copyOf(known, pictures.length);
    for (int k = known.length; k < all.length; k++) {
      all[k] = new RowStatistics(window, pictures[k]);
    }
    return all;
  }
}
