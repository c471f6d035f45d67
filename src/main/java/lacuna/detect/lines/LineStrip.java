package lacuna.detect.lines;

import lacuna.core.OrderStatistics;
import lacuna.detect.PlaneOperations;
import lacuna.detect.WindowSource;

/** A line with the rows on both sides, as some planes store it. Columns are read as rows. */
final class LineStrip {
  final int length;
  private final float[][] rows;
  private final BadLine line;
  private final int first;

  /** The distance from the row before the line to the row after it. */
  private final int span;

  /** Whether the line lies on the border, so that it has no row before it, or none after it. */
  private final boolean atStart;

  private final boolean atEnd;

  LineStrip(WindowSource source, int[] picture, BadLine line, boolean isColumn) {
    this.line = line;
    length = line.to - line.from;
    span = line.end - line.top + 1;
    first = line.top - 1 - span;
    int last = line.end + span + 1;
    rows =
        isColumn
            ? PlaneOperations.transposed(source.read(picture, first, line.from, last, line.to))
            : source.read(picture, line.from, first, line.to, last);
    atStart = line.top == 0;
    atEnd = line.end == (isColumn ? source.width : source.height);
  }

  /** Returns a value, by its position along the line and its row of the window. */
  double at(int i, int y) {
    return rows[y - first][i];
  }

  /** Returns the interpolation between the sides at a pixel of the line. */
  double expected(int i, int y) {
    return between(i, y, 0);
  }

  /** Returns the error of the same interpolation on sound rows beside the line. */
  double soundError(int i, int y) {
    int shift = atStart || (!atEnd && i % 2 == 0) ? span : -span;
    return at(i, y + shift) - between(i, y, shift);
  }

  private double between(int i, int y, int shift) {
    double share = atStart ? 1 : atEnd ? 0 : (y - line.top + 1.0) / span;
    return (share < 1 ? (1 - share) * at(i, line.top - 1 + shift) : 0)
        + (share > 0 ? share * at(i, line.end + shift) : 0);
  }

  /** Returns how far the line's first row lies above its sides, at each pixel. */
  OrderStatistics excesses() {
    return PlaneOperations.over(0, length, i -> at(i, line.top) - expected(i, line.top));
  }
}
