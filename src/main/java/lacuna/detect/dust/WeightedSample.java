package lacuna.detect.dust;

import java.util.Arrays;

/** Numbers with weights, in single precision, for their weighted quantiles. NaN is ignored. */
final class WeightedSample {
  /** Each value's bits, made to sort as integers, above its weight's. */
  private final long[] entries;

  private int count;
  private double total;
  private double squares;
  private boolean sorted;

  WeightedSample(int capacity) {
    entries = new long[capacity];
  }

  void add(double value, double weight) {
    if (Double.isFinite(value) && weight > 0) {
      entries[count++] =
          (long) ordered(Float.floatToIntBits((float) value)) << 32
              | Float.floatToIntBits((float) weight);
      total += (float) weight;
      squares += weight * weight;
      sorted = false;
    }
  }

  private static int ordered(int bits) {
    return bits ^ (bits >> 31 & Integer.MAX_VALUE);
  }

  int count() {
    return count;
  }

  /** Returns the number of equal weights that would give the same precision. */
  double effectiveCount() {
    return count == 0 ? 0 : total * total / squares;
  }

  /** Returns the value below which a share of the weight lies, or NaN if there is none. */
  double at(double share) {
    if (!sorted) {
      Arrays.sort(entries, 0, count);
      sorted = true;
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Float.intBitsToFloat((int) entries[i]);
      if (sum >= share * total || i == count - 1) {
        return Float.intBitsToFloat(ordered((int) (entries[i] >> 32)));
      }
    }
    return Double.NaN;
  }

  /** Returns the mean over the span of two fifths of the weight that begins at a share. */
  double meanFrom(double share) {
    double mean = 0;
    for (int k = 0; k < 5; k++) {
      mean += at(share + 0.1 * k) / 5;
    }
    return mean;
  }

  /** Returns the mean of the narrowest such span, which is near the mode. */
  double mode() {
    double best = 0.3;
    for (int k = 0; k < 6; k++) {
      double share = 0.05 + 0.1 * k;
      best = at(share + 0.4) - at(share) < 0.7 * (at(best + 0.4) - at(best)) ? share : best;
    }
    return meanFrom(best);
  }
}
