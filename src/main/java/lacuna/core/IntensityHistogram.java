package lacuna.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A histogram of finite values, used to find the range of an image's ordinary pixels without its
 * outliers and no-data markers.
 *
 * <p>The bins are spaced like floating-point numbers, with 128 of them between each power of two
 * and the next. So the range need not be known in advance, and the histograms of an image's parts
 * can be added to give that of the whole. Each bin also keeps its exact lowest and highest value.
 */
public final class IntensityHistogram {
  /** From this magnitude on, which is about 6e29, a value may be a marker for missing data. */
  public static final double NO_DATA_MAGNITUDE = 0x1p99;

  /** Such markers count as data if other values come as near to them as this. */
  private static final double LARGEST_ORDINARY = 0x1p66;

  /** An outlier lies further from the ordinary values than so many times their range. */
  private static final double GAP = 8;

  /** Outliers are at most this share of the pixels, unless they all have one value. */
  private static final double OUTLIER_SHARE = 0.01;

  /**
   * Beyond this ratio of the range to that of the central 99%, parameters would miss most pixels.
   */
  private static final double MOST_DYNAMIC_RANGE = 300;

  private static final int PAGE = 128;

  /** For each sign and exponent that occurs, each bin's count, lowest and highest value. */
  private final double[] @Nullable [] pages = new double[512][];

  /** Adds the first values of an array, except NaN and infinity. */
  public void add(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      if (Math.abs(values[i]) <= Double.MAX_VALUE) {
        addBin(1, values[i], values[i]);
      }
    }
  }

  /** Adds the {@link #bins} of another histogram. */
  public void addBins(double[] bins) {
    for (int i = 0; i < bins.length; i += 3) {
      addBin(bins[i], bins[i + 1], bins[i + 2]);
    }
  }

  private void addBin(double count, double low, double high) {
    int bits = Float.floatToRawIntBits((float) low + 0f);
    int bin = (bits ^ (bits >> 31 | Integer.MIN_VALUE)) >>> 16;
    double[] page = pages[bin / PAGE];
    if (page == null) {
      page = new double[3 * PAGE];
      pages[bin / PAGE] = page;
    }
    int at = 3 * (bin % PAGE);
    if (page[at] == 0 || low < page[at + 1]) {
      page[at + 1] = low;
    }
    if (page[at] == 0 || high > page[at + 2]) {
      page[at + 2] = high;
    }
    page[at] += count;
  }

  /** Returns the count, the lowest and the highest value of each bin in use, in rising order. */
  public double[] bins() {
    return used().stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private List<double[]> used() {
    List<double[]> used = new ArrayList<>();
    for (double[] page : pages) {
      for (int at = 0; page != null && at < page.length; at += 3) {
        if (page[at] > 0) {
          used.add(Arrays.copyOfRange(page, at, at + 3));
        }
      }
    }
    return used;
  }

  private static double magnitude(double[] bin) {
    return Math.max(-bin[1], bin[2]);
  }

  /** Returns a huge value, such as −3.4e38, that stands for missing data here, or else NaN. */
  public double noDataValue() {
    double marker = Double.NaN;
    double largest = -1;
    for (double[] bin : used()) {
      if (magnitude(bin) >= NO_DATA_MAGNITUDE) {
        marker = bin[1];
      } else {
        largest = Math.max(largest, magnitude(bin));
      }
    }
    return largest >= 0 && largest < LARGEST_ORDINARY ? marker : Double.NaN;
  }

  private List<double[]> data() {
    List<double[]> bins = used();
    if (!Double.isNaN(noDataValue())) {
      bins.removeIf(bin -> magnitude(bin) >= NO_DATA_MAGNITUDE);
    }
    return bins;
  }

  /** Returns the range of all values but the {@link #noDataValue}. */
  public IntensityRange range() {
    List<double[]> bins = data();
    return bins.isEmpty() ? IntensityRange.EMPTY : between(bins, 0, bins.size() - 1);
  }

  private static IntensityRange between(List<double[]> bins, int first, int last) {
    return new IntensityRange(bins.get(first)[1], bins.get(last)[2]);
  }

  /** Returns the number of values before each bin, and then that of all. */
  private static double[] cumulate(List<double[]> bins) {
    double[] before = new double[bins.size() + 1];
    for (int i = 0; i < bins.size(); i++) {
      before[i + 1] = before[i] + bins.get(i)[0];
    }
    return before;
  }

  private static int binAt(double[] before, double share) {
    int bin = 0;
    while (before[bin + 1] < share * before[before.length - 1]) {
      bin++;
    }
    return bin;
  }

  /**
   * Returns the range without the outliers: the few values, or the one repeated value, that a wide
   * gap cuts off from all others. A bright object has flanks, and so is never one.
   */
  public IntensityRange inlierRange() {
    List<double[]> bins = data();
    if (bins.isEmpty()) {
      return IntensityRange.EMPTY;
    }
    double[] before = cumulate(bins);
    double total = before[bins.size()];
    int first = binAt(before, 0.5);
    int last = first;
    for (boolean grown = true; grown; ) {
      double width = bins.get(last)[2] - bins.get(first)[1];
      // The width means something only once it spans most of the values.
      double reach =
          width > 0 && before[last + 1] - before[first] > total / 2
              ? GAP * width
              : Double.POSITIVE_INFINITY;
      double below = first == 0 ? Double.NaN : bins.get(first)[1] - bins.get(first - 1)[2];
      double above =
          last == bins.size() - 1 ? Double.NaN : bins.get(last + 1)[1] - bins.get(last)[2];
      boolean down = first > 0 && (below <= reach || !mayBeOutliers(bins, before, 0, first - 1));
      boolean up =
          last < bins.size() - 1
              && (above <= reach || !mayBeOutliers(bins, before, last + 1, bins.size() - 1));
      grown = down || up;
      if (down && !(up && above < below)) {
        first--;
      } else if (up) {
        last++;
      }
    }
    return between(bins, first, last);
  }

  private static boolean mayBeOutliers(List<double[]> bins, double[] before, int first, int last) {
    return before[last + 1] - before[first] <= OUTLIER_SHARE * before[bins.size()]
        || bins.get(first)[1] == bins.get(last)[2];
  }

  /**
   * Returns the range that parameters treat as [0, 1]. In an ordinary image that is the whole
   * range. It leaves out the outliers, and the extreme 1% too if they would dwarf everything else.
   */
  public IntensityRange parameterRange() {
    IntensityRange inliers = inlierRange();
    List<double[]> bins = data();
    bins.removeIf(bin -> !inliers.contains(bin[1]));
    if (bins.isEmpty()) {
      return inliers;
    }
    double[] before = cumulate(bins);
    IntensityRange central =
        between(bins, binAt(before, OUTLIER_SHARE / 2), binAt(before, 1 - OUTLIER_SHARE / 2));
    return central.high() > central.low() && inliers.span() > MOST_DYNAMIC_RANGE * central.span()
        ? central
        : inliers;
  }
}
