package lacuna.detect.lines;

/** A stretch of up to a few adjacent rows, or a bar of more, that may be defective. */
final class BadLine {
  /** The most adjacent rows that are a line. */
  static final int WIDEST = 4;

  /** The rows from {@code top} up to {@code end}, and the pixels along them likewise. */
  final int top;

  final int end;
  int from;
  int to;

  /** The statistic that speaks for a defect, over its threshold. */
  double ratio;

  /** Whether a real scene can hold the same. */
  boolean mayBeSignal;

  /** How far the line lies above its sides, or NaN if it holds one value. */
  double height = Double.NaN;

  BadLine(int top, int end, int from, int to) {
    this.top = top;
    this.end = end;
    this.from = from;
    this.to = to;
  }

  boolean isConstant() {
    return Double.isNaN(height);
  }

  /** Returns whether two lines share pixels, or lie side by side. */
  boolean touches(BadLine other) {
    return top <= other.end && other.top <= end && from < other.to && other.from < to;
  }
}
