package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lacuna.core.OrderStatistics;
import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;

/** Filters on planes that are held as rows, in which NaN is missing data, and on their masks. */
final class PlaneOperations {
  private PlaneOperations() {}

  /** A test of a position. */
  interface PixelTest {
    boolean at(int x, int y);
  }

  static double[][] tabulate(int width, int height, PlaneFunction function) {
    double[][] rows = new double[height][width];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        rows[y][x] = function.at(x, y);
      }
    }
    return rows;
  }

  /** Returns the means of square blocks. Those at the right and the bottom may be cut short. */
  static double[][] bin(double[][] rows, int side) {
    int width = rows[0].length;
    return side == 1
        ? rows
        : tabulate(
            (width + side - 1) / side,
            (rows.length + side - 1) / side,
            (i, j) -> {
              double sum = 0;
              int count = 0;
              for (int y = j * side; y < Math.min(rows.length, (j + 1) * side); y++) {
                for (int x = i * side; x < Math.min(width, (i + 1) * side); x++) {
                  sum += Double.isNaN(rows[y][x]) ? 0 : rows[y][x];
                  count += Double.isNaN(rows[y][x]) ? 0 : 1;
                }
              }
              return sum / count;
            });
  }

  /** Reads a whole plane in {@linkplain #bin bins}, a few rows at a time. */
  static double[][] readBinned(WindowSource image, int plane, int side) {
    double[][] rows = new double[(image.height + side - 1) / side][];
    Arrays.setAll(
        rows,
        j ->
            bin(
                image.read(plane, 0, j * side, image.width, Math.min(image.height, (j + 1) * side)),
                side)[0]);
    return rows;
  }

  /** Interpolates bilinearly. The result is NaN beyond the outermost pixel centres. */
  static double sample(double[][] rows, double x, double y) {
    if (!(x >= 0 && y >= 0 && x <= rows[0].length - 1 && y <= rows.length - 1)) {
      return Double.NaN;
    }
    int i = (int) x;
    int j = (int) y;
    int next = x > i ? i + 1 : i;
    double[] upper = rows[j];
    double[] lower = rows[y > j ? j + 1 : j];
    double above = upper[i] + (x - i) * (upper[next] - upper[i]);
    return above + (y - j) * (lower[i] + (x - i) * (lower[next] - lower[i]) - above);
  }

  /** Returns a plane that was {@linkplain #bin binned}, as a function of the original's pixels. */
  static PlaneFunction unbinned(double[][] rows, int side) {
    return (x, y) ->
        sample(
            rows,
            Math.max(0, Math.min(rows[0].length - 1, (x + 0.5) / side - 0.5)),
            Math.max(0, Math.min(rows.length - 1, (y + 0.5) / side - 0.5)));
  }

  /**
   * Smooths with two box filters of a radius along each axis, as a normalised convolution (Knutsson
   * and Westin 1993): missing data has no weight, and gets a value if any data is within reach.
   */
  static double[][] smooth(double[][] rows, int radius) {
    int width = rows[0].length;
    double[][] sum =
        tabulate(width, rows.length, (x, y) -> Double.isNaN(rows[y][x]) ? 0 : rows[y][x]);
    double[][] weight = tabulate(width, rows.length, (x, y) -> Double.isNaN(rows[y][x]) ? 0 : 1);
    double[][] top = boxSums(boxSums(sum, radius), radius);
    double[][] bottom = boxSums(boxSums(weight, radius), radius);
    return tabulate(
        width, rows.length, (x, y) -> bottom[y][x] > 0.5 ? top[y][x] / bottom[y][x] : Double.NaN);
  }

  private static double[][] boxSums(double[][] rows, int radius) {
    int width = rows[0].length;
    double[][] sums = new double[rows.length][width];
    double[] columns = new double[width];
    for (int y = -radius; y < rows.length; y++) {
      for (int x = 0; x < width; x++) {
        columns[x] +=
            (y + radius < rows.length ? rows[y + radius][x] : 0)
                - (y > radius ? rows[y - radius - 1][x] : 0);
      }
      double sum = 0;
      for (int x = -radius; y >= 0 && x < width; x++) {
        sum +=
            (x + radius < width ? columns[x + radius] : 0)
                - (x > radius ? columns[x - radius - 1] : 0);
        if (x >= 0) {
          sums[y][x] = sum;
        }
      }
    }
    return sums;
  }

  /** Returns the order statistics of a plane, from a regular sample if it is large. */
  static OrderStatistics statistics(double[][] rows) {
    OrderStatistics values = new OrderStatistics();
    int stride = 1 + (int) Math.sqrt(rows.length * (double) rows[0].length / 40_000);
    for (int y = 0; y < rows.length; y += stride) {
      for (int x = 0; x < rows[y].length; x += stride) {
        values.add(rows[y][x]);
      }
    }
    return values;
  }

  /** Returns Pearson's correlation, over the places where both lists have a number. */
  static double correlation(double[] a, double[] b) {
    int[] both = IntStream.range(0, a.length).filter(i -> Double.isFinite(a[i] + b[i])).toArray();
    double meanA = Arrays.stream(both).mapToDouble(i -> a[i]).sum() / both.length;
    double meanB = Arrays.stream(both).mapToDouble(i -> b[i]).sum() / both.length;
    double[] sums = new double[3];
    for (int i : both) {
      sums[0] += (a[i] - meanA) * (b[i] - meanB);
      sums[1] += (a[i] - meanA) * (a[i] - meanA);
      sums[2] += (b[i] - meanB) * (b[i] - meanB);
    }
    return sums[0] / Math.sqrt(sums[1] * sums[2]);
  }

  static RunLengthMask mask(int width, int height, PixelTest test) {
    RunLengthMask.Builder mask = new RunLengthMask.Builder(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (test.at(x, y)) {
          mask.add(y, x, x + 1);
        }
      }
    }
    return mask.build();
  }

  /** Returns the pixels of a plane that a mask of its {@linkplain #bin bins} covers. */
  static RunLengthMask enlarged(RunLengthMask binned, int bin, WindowSource image) {
    RunLengthMask.Builder mask = new RunLengthMask.Builder(image.width, image.height);
    for (int run = 0; run < binned.count(); run++) {
      for (int y = binned.row(run) * bin;
          y < Math.min(image.height, (binned.row(run) + 1) * bin);
          y++) {
        mask.add(y, binned.start(run) * bin, binned.end(run) * bin);
      }
    }
    return mask.build();
  }

  /** Returns the order statistics of a function over a range of indices. */
  static OrderStatistics over(int from, int to, IntToDoubleFunction value) {
    OrderStatistics values = new OrderStatistics();
    for (int i = from; i < to; i++) {
      values.add(value.applyAsDouble(i));
    }
    return values;
  }

  /** Returns the mean of a function over a mask, where it is a number. */
  static double mean(RunLengthMask mask, PlaneFunction function) {
    double sum = 0;
    long count = 0;
    for (int run = 0; run < mask.count(); run++) {
      for (int x = mask.start(run); x < mask.end(run); x++) {
        double value = function.at(x, mask.row(run));
        sum += Double.isNaN(value) ? 0 : value;
        count += Double.isNaN(value) ? 0 : 1;
      }
    }
    return sum / count;
  }

  /** Erodes a mask by a disc. The border of the plane does not erode it. */
  static RunLengthMask eroded(RunLengthMask mask, int radius) {
    return StencilShape.disc(radius).dilate(mask.complement()).complement();
  }

  /** Returns the longest runs of indices below a count that pass a test, as start and end. */
  static List<int[]> stretches(int count, IntPredicate test) {
    List<int[]> stretches = new ArrayList<>();
    for (int start = 0; start < count; ) {
      int end = start;
      while (end < count && test.test(end)) {
        end++;
      }
      if (end > start) {
        stretches.add(new int[] {start, end});
      }
      start = end + 1;
    }
    return stretches;
  }

  /** Starts a mask of a plane with some whole rows. */
  static RunLengthMask.Builder rows(WindowSource image, int top, int end) {
    RunLengthMask.Builder mask = new RunLengthMask.Builder(image.width, image.height);
    for (int y = top; y < end; y++) {
      mask.add(y, 0, image.width);
    }
    return mask;
  }

  /** Returns the parts of a mask that hold a seed: the second step of a hysteresis threshold. */
  static RunLengthMask seeded(RunLengthMask mask, RunLengthMask seeds) {
    RunLengthMask.Builder kept = new RunLengthMask.Builder(mask.size());
    StencilShape.components(mask).stream()
        .filter(part -> !part.intersect(seeds).isEmpty())
        .forEach(kept::add);
    return kept.build();
  }
}
