package lacuna.stripes;

/** A box of a plane, in coordinates whose x runs across the stripes and whose y runs along them. */
final class LineBox {
  final int left;
  final int top;
  final int width;
  final int height;

  LineBox(int left, int top, int width, int height) {
    this.left = left;
    this.top = top;
    this.width = width;
    this.height = height;
  }

  @SuppressWarnings("ArgumentSelectionDefectChecker") // The axes are exchanged on purpose.
  LineBox transposed() {
    return new LineBox(top, left, height, width);
  }
}
