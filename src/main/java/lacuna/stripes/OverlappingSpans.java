package lacuna.stripes;

/** Spans of one size that cover a line and overlap, with weights that add up to 1 everywhere. */
final class OverlappingSpans {

  final int count;

  /** A size that is quick to transform. So the last span may reach beyond the line. */
  final int size;

  private final int stride;

  private final int overlap;

  OverlappingSpans(int length, int longest, int overlap, int multiple) {
    this.overlap = overlap;
    count = Math.max(1, (length - overlap - 1) / (longest - overlap) + 1);
    stride = (length - overlap + count - 1) / count;
    int least = count == 1 ? length : stride + overlap;
    size = multiple * CosineTransform.fastSize((least + multiple - 1) / multiple);
  }

  int start(int span) {
    return span * stride;
  }

  /** Returns the first span that has a weight at or after a position. */
  int first(int position) {
    return count == 1 ? 0 : Math.max(0, Math.min(count - 1, (position - overlap) / stride));
  }

  /** Returns the last span that has a weight at or before a position. */
  int last(int position) {
    return count == 1 ? 0 : Math.max(0, Math.min(count - 1, position / stride));
  }

  /** Returns the weight of each position in a span. */
  float[] weights(int span) {
    float[] weights = new float[size];
    for (int i = 0; i < size; i++) {
      float rise = span == 0 ? 1 : (i + 0.5f) / overlap;
      float fall = span == count - 1 ? 1 : (stride + overlap - i - 0.5f) / overlap;
      weights[i] = Math.max(0, Math.min(1, Math.min(rise, fall)));
    }
    return weights;
  }
}
