package lacuna.detect.gaps;

import java.util.HashSet;
import java.util.Set;
import java.util.function.DoublePredicate;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneOperations;

/**
 * Finds the pixels whose value alone says that they hold no measurement: those with the user's
 * no-data value, NaN and other usual marks, and a counting detector's negative marks.
 */
public final class MarkedPixelDetector implements DefectDetector {
  /** Detectors that count mark their gaps and bad pixels with at most so many negative values. */
  private static final int MOST_MARKS = 3;

  @Override
  public void search(DefectWindow window) {
    DefectCriteria criteria = window.criteria;

    if (criteria.noData != null) {
      double mark = window.source.stored(criteria.noData);
      DoublePredicate marked =
          value -> Double.isFinite(mark) ? value == mark : !Double.isFinite(value);
      report(window, DefectKind.GAPS, byValue(window, marked, true), "It has the no-data value.");
    } else if (criteria.seeks(DefectKind.GAPS)
        && (window.source.type.getMinValue() < 0 || window.source.type.getBitsPerPixel() > 16)) {
      searchUsualMarks(window);
    }
  }

  static void report(DefectWindow window, DefectKind kind, RunLengthMask pixels, String reason) {
    for (RunLengthMask part : StencilShape.components(pixels)) {
      window.report(new Finding.Builder(kind, part, 1, reason));
    }
  }

  /** Returns the pixels whose stored value passes a test in all colours, or in any. */
  static RunLengthMask byValue(DefectWindow window, DoublePredicate test, boolean inAll) {
    RunLengthMask.Builder pixels = window.mask();
    for (int y = 0; y < window.height; y++) {
      int[] passed = new int[window.width];
      for (int plane : window.picture()) {
        double[] row = window.source.storedRow(plane, y);
        for (int x = 0; x < row.length; x++) {
          passed[x] += test.test(row[x]) ? 1 : 0;
        }
      }
      for (int x = 0; x < passed.length; x++) {
        if (passed[x] >= (inAll ? window.picture().length : 1)) {
          pixels.add(y, x, x + 1);
        }
      }
    }
    return pixels.build();
  }

  private static void searchUsualMarks(DefectWindow window) {
    RunLengthMask.Builder missing = window.mask();
    RunLengthMask.Builder negative = window.mask();
    Set<Float> negatives = new HashSet<>();
    for (int y = 0; y < window.height; y++) {
      // What has been erased is NaN in the window, but not in the image.
      float[] row =
          window.hasErasedPixels()
              ? window.source.readRows(window.picture(), y, y + 1)[0]
              : window.values[y];
      for (int x = 0; x < row.length; x++) {
        if (Float.isNaN(row[x])) {
          missing.add(y, x, x + 1);
        } else if (row[x] < 0 && negatives.size() <= MOST_MARKS) {
          negatives.add(row[x]);
          negative.add(y, x, x + 1);
        }
      }
    }
    report(window, DefectKind.GAPS, missing.build(), "Its value is one that marks missing data.");
    RunLengthMask marked = negative.build();
    if (negatives.size() <= MOST_MARKS
        && 2 * marked.pixels() < (long) window.width * window.height
        && formsBar(marked)) {
      RunLengthMask fresh = PlaneOperations.within(marked, (x, y) -> !Float.isNaN(window.at(x, y)));
      report(
          window,
          DefectKind.GAPS,
          fresh,
          "It has the negative value with which this detector marks its gaps.");
    }
  }

  /** Returns whether a row or a column is nearly full, next to one that is nearly empty. */
  private static boolean formsBar(RunLengthMask pixels) {
    double[][] shares = {new double[pixels.size(0)], new double[pixels.size(1)]};
    for (int run = 0; run < pixels.count(); run++) {
      for (int x = pixels.start(run); x < pixels.end(run); x++) {
        shares[0][x] += 1.0 / pixels.size(1);
        shares[1][pixels.row(run)] += 1.0 / pixels.size(0);
      }
    }
    for (double[] lines : shares) {
      for (int i = 1; i < lines.length; i++) {
        if (Math.abs(lines[i] - lines[i - 1]) > 0.6) {
          return true;
        }
      }
    }
    return false;
  }
}
