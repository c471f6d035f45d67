package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import lacuna.core.OrderStatistics;
import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;

/** Filters on planes that are held as rows, in which NaN is missing data, and on their masks. */
public final class PlaneOperations {
  private PlaneOperations() {}

  /** A test of a position. */
  public interface PixelTest {
    boolean at(int x, int y);
  }

  public static float[][] tabulate(int width, int height, PlaneFunction function) {
    float[][] rows = new float[height][width];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        rows[y][x] = (float) function.at(x, y);
      }
    }
    return rows;
  }

  public static float[][] transposed(float[][] rows) {
    float[][] columns = new float[rows[0].length][rows.length];
    // A few rows at a time stay in the cache.
    for (int top = 0; top < rows.length; top += 16) {
      transpose(rows, top, Math.min(rows.length, top + 16), columns);
    }
    return columns;
  }

  private static void transpose(float[][] rows, int top, int end, float[][] columns) {
    for (int x = 0; x < columns.length; x++) {
      float[] column = columns[x];
      for (int y = top; y < end; y++) {
        column[y] = rows[y][x];
      }
    }
  }

  /** Returns the least and the greatest value. */
  public static float[] range(float[][] rows) {
    float least = Float.MAX_VALUE;
    float most = -Float.MAX_VALUE;
    for (float[] row : rows) {
      for (float value : row) {
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
    }
    return new float[] {least, most};
  }

  /** Returns the means of square blocks. Those at the right and the bottom may be cut short. */
  public static float[][] bin(float[][] rows, int side) {
    if (side == 1) {
      return rows;
    }
    float[][] bins = new float[(rows.length + side - 1) / side][(rows[0].length + side - 1) / side];
    for (int j = 0; j < bins.length; j++) {
      binRow(rows, j * side, side, bins[j]);
    }
    return bins;
  }

  private static void binRow(float[][] rows, int top, int side, float[] bins) {
    for (int i = 0; i < bins.length; i++) {
      double sum = 0;
      int count = 0;
      for (int y = top; y < Math.min(rows.length, top + side); y++) {
        float[] row = rows[y];
        for (int x = i * side, end = Math.min(row.length, x + side); x < end; x++) {
          if (!Float.isNaN(row[x])) {
            sum += row[x];
            count++;
          }
        }
      }
      bins[i] = (float) (sum / count);
    }
  }

  /** Reads a whole picture in {@linkplain #bin bins}, a few rows at a time, without some pixels. */
  public static float[][] readBinned(
      WindowSource image, int[] picture, int side, RunLengthMask hidden) {
    float[][] rows = new float[(image.height + side - 1) / side][];
    for (int j = 0; j < rows.length; j++) {
      float[][] band = image.readRows(picture, j * side, Math.min(image.height, (j + 1) * side));
      blank(hidden, band, j * side);
      rows[j] = bin(band, side)[0];
    }
    return rows;
  }

  /** Puts NaN at a mask's pixels, in the rows of a plane from some row on. */
  public static void blank(RunLengthMask mask, float[][] rows, int top) {
    for (int run = mask.seek(top, 0);
        run < mask.count() && mask.row(run) < top + rows.length;
        run++) {
      Arrays.fill(rows[mask.row(run) - top], mask.start(run), mask.end(run), Float.NaN);
    }
  }

  /** Interpolates bilinearly. The result is NaN beyond the outermost pixel centres. */
  public static double sample(float[][] rows, double x, double y) {
    if (!(x >= 0 && y >= 0 && x <= rows[0].length - 1 && y <= rows.length - 1)) {
      return Double.NaN;
    }
    int i = (int) x;
    int j = (int) y;
    int next = x > i ? i + 1 : i;
    float[] upper = rows[j];
    float[] lower = rows[y > j ? j + 1 : j];
    double above = upper[i] + (x - i) * (upper[next] - upper[i]);
    return above + (y - j) * (lower[i] + (x - i) * (lower[next] - lower[i]) - above);
  }

  /** Returns the value of a plane that was {@linkplain #bin binned}, at a pixel of the original. */
  public static double unbinned(float[][] rows, int side, int x, int y) {
    return sample(
        rows,
        Math.max(0, Math.min(rows[0].length - 1, (x + 0.5) / side - 0.5)),
        Math.max(0, Math.min(rows.length - 1, (y + 0.5) / side - 0.5)));
  }

  /**
   * Smooths with two box filters of a radius along each axis, as a normalised convolution (Knutsson
   * and Westin 1993): missing data has no weight, and gets a value if any data is within reach.
   */
  public static float[][] smooth(float[][] rows, int radius) {
    float[][] sum = new float[rows.length][];
    float[][] weight = new float[rows.length][rows[0].length];
    for (int y = 0; y < rows.length; y++) {
      sum[y] = rows[y].clone();
      weigh(sum[y], weight[y]);
    }
    sum = boxSums(boxSums(sum, radius), radius);
    weight = boxSums(boxSums(weight, radius), radius);
    for (int y = 0; y < rows.length; y++) {
      divide(sum[y], weight[y]);
    }
    return sum;
  }

  private static void weigh(float[] values, float[] weights) {
    for (int x = 0; x < values.length; x++) {
      weights[x] = Float.isNaN(values[x]) ? 0 : 1;
      values[x] = Float.isNaN(values[x]) ? 0 : values[x];
    }
  }

  private static void divide(float[] sums, float[] weights) {
    for (int x = 0; x < sums.length; x++) {
      sums[x] = weights[x] > 0.5f ? sums[x] / weights[x] : Float.NaN;
    }
  }

  private static float[][] boxSums(float[][] rows, int radius) {
    float[][] sums = new float[rows.length][];
    double[] columns = new double[rows[0].length];
    float[] zeros = new float[columns.length];
    for (int y = -radius; y < rows.length; y++) {
      slide(
          columns,
          y + radius < rows.length ? rows[y + radius] : zeros,
          y > radius ? rows[y - radius - 1] : zeros);
      if (y >= 0) {
        sums[y] = runningSums(columns, radius);
      }
    }
    return sums;
  }

  private static void slide(double[] sums, float[] entering, float[] leaving) {
    for (int x = 0; x < sums.length; x++) {
      sums[x] += (double) entering[x] - leaving[x];
    }
  }

  private static float[] runningSums(double[] values, int radius) {
    float[] sums = new float[values.length];
    double sum = 0;
    for (int x = -radius; x < sums.length; x++) {
      sum +=
          (x + radius < sums.length ? values[x + radius] : 0)
              - (x > radius ? values[x - radius - 1] : 0);
      sums[Math.max(0, x)] = (float) sum;
    }
    return sums;
  }

  /** Returns x or, for axis 1, y of a point in the plastic number's evenly spread sequence. */
  public static int scattered(int index, int axis, int extent) {
    long fraction = (index * (axis == 0 ? 49_471L : 37_345L)) & 0xFFFF;
    return (int) ((fraction * extent) >> 16);
  }

  /** Returns the order statistics of a plane, from a regular sample if it is large. */
  public static OrderStatistics statistics(float[][] rows) {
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
  public static double correlation(double[] a, double[] b) {
    double[] means = new double[3];
    for (int i = 0; i < a.length; i++) {
      if (Double.isFinite(a[i] + b[i])) {
        means[0] += a[i];
        means[1] += b[i];
        means[2]++;
      }
    }
    double[] sums = new double[3];
    for (int i = 0; i < a.length; i++) {
      double u = a[i] - means[0] / means[2];
      double v = b[i] - means[1] / means[2];
      if (Double.isFinite(u + v)) {
        sums[0] += u * v;
        sums[1] += u * u;
        sums[2] += v * v;
      }
    }
    return sums[0] / Math.sqrt(sums[1] * sums[2]);
  }

  /** Returns the correlation of two pictures' coarse structure, in up to 3 × 3 windows. */
  public static double likeness(WindowSource image, int[] first, int[] second) {
    return correlation(blockMeans(image, first), blockMeans(image, second));
  }

  private static double[] blockMeans(WindowSource image, int[] picture) {
    int side = Math.max(1, Math.min(8, Math.max(image.width, image.height) / 8));
    int width = Math.min(128, image.width);
    int height = Math.min(128, image.height);
    int columns = Math.min(3, (image.width - 1) / width + 1);
    int rows = Math.min(3, (image.height - 1) / height + 1);
    double[] means =
        new double[columns * rows * ((width - 1) / side + 1) * ((height - 1) / side + 1)];
    for (int k = 0, count = 0; k < columns * rows; k++) {
      int left = origin(k % columns, columns, image.width, width);
      int top = origin(k / columns, rows, image.height, height);
      for (float[] row : bin(image.read(picture, left, top, left + width, top + height), side)) {
        for (float mean : row) {
          means[count++] = mean;
        }
      }
    }
    return means;
  }

  private static int origin(int index, int count, int extent, int size) {
    return (int) Math.max(0, Math.min(extent - size, (index + 0.5) * extent / count - size / 2.0));
  }

  public static RunLengthMask mask(int width, int height, PixelTest test) {
    return within(RunLengthMask.all(width, height), test);
  }

  /** Returns the pixels of a mask that pass a test. */
  public static RunLengthMask within(RunLengthMask mask, PixelTest test) {
    RunLengthMask.Builder kept = new RunLengthMask.Builder(mask.size());
    for (int run = 0; run < mask.count(); run++) {
      int y = mask.row(run);
      for (int x = mask.start(run); x < mask.end(run); x++) {
        if (test.at(x, y)) {
          kept.add(y, x, x + 1);
        }
      }
    }
    return kept.build();
  }

  /** Returns the pixels of a plane that a mask of its {@linkplain #bin bins} covers. */
  public static RunLengthMask enlarged(RunLengthMask binned, int bin, WindowSource image) {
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
  public static OrderStatistics over(int from, int to, IntToDoubleFunction value) {
    OrderStatistics values = new OrderStatistics();
    for (int i = from; i < to; i++) {
      values.add(value.applyAsDouble(i));
    }
    return values;
  }

  /** Returns the mean of a function over a mask, where it is a number. */
  public static double mean(RunLengthMask mask, PlaneFunction function) {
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
  public static RunLengthMask eroded(RunLengthMask mask, int radius) {
    return StencilShape.disc(radius).dilate(mask.complement()).complement();
  }

  /** Returns the longest runs of indices below a count that pass a test, as start and end. */
  public static List<int[]> stretches(int count, IntPredicate test) {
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

  /** Returns the range of indices whose values have the greatest sum (Kadane's algorithm). */
  public static int[] bestStretch(int first, int last, IntToDoubleFunction value) {
    int[] best = {first, first};
    double most = 0;
    double sum = 0;
    for (int i = first, open = first; i < last; i++) {
      sum += value.applyAsDouble(i);
      if (sum < 0) {
        sum = 0;
        open = i + 1;
      } else if (sum >= most) {
        most = sum;
        best = new int[] {open, i + 1};
      }
    }
    return best;
  }

  /** Returns the parts of a mask that hold a seed: the second step of a hysteresis threshold. */
  public static RunLengthMask seeded(RunLengthMask mask, RunLengthMask seeds) {
    RunLengthMask.Builder kept = new RunLengthMask.Builder(mask.size());
    StencilShape.components(mask).stream()
        .filter(part -> !part.intersect(seeds).isEmpty())
        .forEach(kept::add);
    return kept.build();
  }
}
