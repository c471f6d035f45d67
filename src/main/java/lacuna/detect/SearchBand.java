package lacuna.detect;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import lacuna.core.RunLengthMask;

/**
 * Rows of a plane under search. A defect that has been found becomes NaN, like any pixel that is
 * not data and any place beyond the border, so that it does not disturb the search for others.
 */
final class SearchBand {
  final double[][] values;
  final boolean[][] found;
  final int width;
  final int height;

  final int plane;

  /** The row of the plane, or its column if the band is transposed, with which the band begins. */
  final int firstRow;

  /** The marks of what may be signal. A row is made when it gets its first. */
  private final boolean[][] doubtful;

  final boolean transposed;

  // The rows for which this band answers. The others are its margin.
  private final int ownTop;
  private final int ownEnd;

  /** Reads rows from {@code top} up to {@code end}, or such columns as rows, with a margin. */
  SearchBand(WindowSource image, int plane, boolean transposed, int top, int end, int margin) {
    this.plane = plane;
    this.transposed = transposed;
    firstRow = Math.max(0, top - margin);
    int stop = Math.min(transposed ? image.width : image.height, end + margin);
    values =
        transposed
            ? columns(image, plane, firstRow, stop)
            : image.read(plane, 0, firstRow, image.width, stop);
    height = values.length;
    width = values[0].length;
    ownTop = top - firstRow;
    ownEnd = end - firstRow;
    found = new boolean[height][width];
    doubtful = new boolean[height][];
  }

  private static double[][] columns(WindowSource image, int plane, int left, int right) {
    double[][] columns = new double[right - left][image.height];
    for (int top = 0; top < image.height; top += 16) {
      double[][] rows = image.read(plane, left, top, right, Math.min(image.height, top + 16));
      for (int x = 0; x < columns.length; x++) {
        for (int y = 0; y < rows.length; y++) {
          columns[x][top + y] = rows[y][x];
        }
      }
    }
    return columns;
  }

  boolean owns(int y) {
    return y >= ownTop && y < ownEnd;
  }

  /** Marks a stretch of a row as a defect, or as something that may be one. */
  void mark(int y, int from, int to, boolean certain) {
    boolean[] row = certain ? found[y] : doubtful[y];
    if (row == null) {
      row = new boolean[width];
      doubtful[y] = row;
    }
    Arrays.fill(row, from, to, true);
  }

  void markRows(int top, int end, boolean[] marks, boolean certain) {
    for (int y = top; y < end; y++) {
      for (int x = 0; x < width; x++) {
        if (marks[x]) {
          mark(y, x, x + 1, certain);
        }
      }
    }
  }

  /** Adds a pixel of the band to a mask of its plane. */
  void addTo(RunLengthMask.Builder mask, int x, int y) {
    int column = transposed ? firstRow + y : x;
    mask.add(transposed ? x : firstRow + y, column, column + 1);
  }

  /** Hands over the marks of the rows for which this band answers. */
  void report(WindowSource image, DefectFindings findings) {
    for (boolean certain : new boolean[] {true, false}) {
      RunLengthMask.Builder mask = new RunLengthMask.Builder(image.width, image.height);
      for (int y = ownTop; y < ownEnd; y++) {
        boolean[] row = certain ? found[y] : doubtful[y];
        for (int x = 0; row != null && x < width; x++) {
          if (row[x]) {
            addTo(mask, x, y);
          }
        }
      }
      findings.add(plane, mask.build(), certain);
    }
  }

  double at(int x, int y) {
    return x >= 0 && x < width && y >= 0 && y < height ? values[y][x] : Double.NaN;
  }

  void markValues(DoublePredicate isDefect) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        found[y][x] |= isDefect.test(values[y][x]);
      }
    }
  }

  /** Turns what has been found into NaN. */
  void erase() {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (found[y][x]) {
          values[y][x] = Double.NaN;
        }
      }
    }
  }

  /**
   * Returns the spacing of the grey levels, below which noise cannot be measured. It is wider than
   * the pixel type's own step in an image that has been stretched or converted.
   */
  double quantum(double step) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    long count = 0;
    boolean whole = true;
    for (double[] row : values) {
      for (int x = 1; x < width; x++) {
        double change = Math.abs(row[x] - row[x - 1]);
        if (change > 0 && change < 1.01 * least) {
          count = change < 0.99 * least ? 1 : count + 1;
          least = Math.min(least, change);
        }
        most = change > most ? change : most;
        whole = whole && !(change > Math.floor(change));
      }
    }
    // One size of jump alone is that of the defects on a flat field; a common one is noise.
    boolean levels = count > 0.05 * width * height || (count > 8 && most > 4 * least);
    return Math.max(levels ? least : 0, whole ? Math.max(1, step) : step);
  }
}
