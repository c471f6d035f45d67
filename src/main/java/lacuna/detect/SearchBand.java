package lacuna.detect;

import java.util.function.DoublePredicate;

/**
 * Rows of a plane under search. A defect that has been found becomes NaN, like any pixel that is
 * not data and any place beyond the border, so that it does not disturb the search for others.
 */
final class SearchBand {
  final double[][] values;
  final boolean[][] found;
  final int width;
  final int height;

  SearchBand(double[][] values) {
    this.values = values;
    height = values.length;
    width = values[0].length;
    found = new boolean[height][width];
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

  /** Returns a copy with x and y exchanged, in which nothing has been found. */
  SearchBand transposed() {
    double[][] turned = new double[width][height];
    for (int from = 0; from < height; from += 16) {
      for (int x = 0; x < width; x++) {
        for (int y = from; y < Math.min(height, from + 16); y++) {
          turned[x][y] = values[y][x];
        }
      }
    }
    return new SearchBand(turned);
  }

  /** Takes over what was found in a {@linkplain #transposed transposed} copy. */
  void adopt(SearchBand turned) {
    for (int x = 0; x < width; x++) {
      for (int y = 0; y < height; y++) {
        if (turned.found[x][y]) {
          found[y][x] = true;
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
    for (double[] row : values) {
      for (int x = 1; x < width; x++) {
        double change = Math.abs(row[x] - row[x - 1]);
        if (change > 0 && change < 1.01 * least) {
          count = change < 0.99 * least ? 1 : count + 1;
          least = Math.min(least, change);
        }
        most = change > most ? change : most;
      }
    }
    // One size of jump alone is that of the defects on a flat field; a common one is noise.
    boolean levels = count > 0.05 * width * height || (count > 8 && most > 4 * least);
    return levels ? Math.max(step, least) : step;
  }
}
