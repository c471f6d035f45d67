package lacuna.detect.gaps;

import lacuna.detect.DefectDetector;
import lacuna.detect.DefectWindow;

/**
 * Hides from the other detectors the bar in which an instrument writes its settings, along the top
 * or the bottom of an image. It is no defect, so it gives no finding.
 *
 * <p>Drawn pixels have no noise, so most equal their neighbour. A bar is the rows from the border
 * up to a drawn row that has measured rows just beyond it.
 */
public final class DataBarDetector implements DefectDetector {
  /** The share of pixels that equal their neighbour: in the bar's last row, and all over it. */
  private static final double EDGE = 0.9;

  private static final double DRAWN = 0.6;

  /**
   * Rows with more such pixels than this hold no text. They are padding, or have lost their data.
   */
  private static final double BLANK = 0.995;

  private static final int THINNEST = 7;

  @Override
  public void search(DefectWindow window) {
    for (int side = 0; side < 2 && window.width > 1; side++) {
      double sum = 0;
      int depth = 0;
      for (int k = 0; k < window.height / 3 && (k < THINNEST || sum > 0.3 * k); k++) {
        double share = evenShare(window, side, k);
        sum += share;
        boolean drawn =
            k + 1 >= THINNEST && share > EDGE && sum > DRAWN * (k + 1) && sum < BLANK * (k + 1);
        depth = drawn && isMeasured(window, side, k + 1) ? k + 1 : depth;
      }
      window.erase(
          window
              .rows(side == 0 ? 0 : window.height - depth, side == 0 ? depth : window.height)
              .build());
    }
  }

  /** Looks at more rows than a line of text is high. */
  private static boolean isMeasured(DefectWindow window, int side, int first) {
    for (int k = first; k < Math.min(window.height, first + 48); k += k < first + 2 ? 1 : 3) {
      if (evenShare(window, side, k) > DRAWN) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the share of pixels that equal the next, in a row counted from the top or the bottom.
   */
  private static double evenShare(DefectWindow window, int side, int index) {
    float[] row = window.values[side == 0 ? index : window.height - 1 - index];
    int count = 0;
    for (int x = 1; x < row.length; x++) {
      count += row[x] == row[x - 1] ? 1 : 0;
    }
    return count / (row.length - 1.0);
  }
}
