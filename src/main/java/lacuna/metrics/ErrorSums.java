package lacuna.metrics;

import java.util.concurrent.atomic.AtomicInteger;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.region.PlaneSource;

/** The sums from which the errors over a set of pixels follow. NaN and infinity are left out. */
public final class ErrorSums {
  private static final int BAND = 64;

  private long samples;
  private double squares;
  private long windows;
  private double similarity;

  private ErrorSums() {}

  /**
   * Compares two images of one size, a band of rows at a time.
   *
   * @return the sums of the whole image, and then that of the mask
   */
  public static ErrorSums[] compare(
      PlaneSource result, PlaneSource truth, RunLengthMask mask, double peak, RunContext run) {
    int bands = (truth.height() + BAND - 1) / BAND;
    ErrorSums[][] parts = new ErrorSums[bands * truth.count()][];
    AtomicInteger done = new AtomicInteger();
    run.pool()
        .each(
            parts.length,
            (i, worker) -> {
              parts[i] = band(result, truth, mask, peak, i / bands, i % bands * BAND);
              run.progress((double) done.incrementAndGet() / parts.length);
            });
    ErrorSums[] totals = {new ErrorSums(), new ErrorSums()};
    for (ErrorSums[] part : parts) {
      totals[0].add(part[0]);
      totals[1].add(part[1]);
    }
    return totals;
  }

  private static ErrorSums[] band(
      PlaneSource result, PlaneSource truth, RunLengthMask mask, double peak, int plane, int top) {
    int width = truth.width();
    int height = truth.height();
    int from = Math.max(0, top - Ssim.RADIUS);
    int to = Math.min(height, top + BAND + Ssim.RADIUS);
    double[][] a = result.rows(plane, from, to);
    double[][] b = truth.rows(plane, from, to);
    Ssim similarity = new Ssim(a, b, peak);
    ErrorSums whole = new ErrorSums();
    ErrorSums masked = new ErrorSums();
    for (int y = top; y < Math.min(height, top + BAND); y++) {
      double[] index = similarity.row(y - from);
      for (int x = 0; x < width; x++) {
        boolean fits = windowFits(x, width) && windowFits(y, height);
        whole.add(a[y - from][x] - b[y - from][x], fits ? index[x] : Double.NaN);
      }
      int row = plane * height + y;
      for (int run = mask.seek(row, 0); run < mask.count() && mask.row(run) == row; run++) {
        for (int x = mask.start(run); x < mask.end(run); x++) {
          masked.add(a[y - from][x] - b[y - from][x], index[x]);
        }
      }
    }
    return new ErrorSums[] {whole, masked};
  }

  /** Wang et al. leave out windows that cross the border. Along a short axis, all would. */
  private static boolean windowFits(int position, int size) {
    int radius = Ssim.RADIUS;
    return size <= 2 * radius || (position >= radius && position < size - radius);
  }

  private void add(double difference, double index) {
    if (Double.isFinite(difference)) {
      samples++;
      squares += difference * difference;
    }
    if (Double.isFinite(index)) {
      windows++;
      similarity += index;
    }
  }

  private void add(ErrorSums other) {
    samples += other.samples;
    squares += other.squares;
    windows += other.windows;
    similarity += other.similarity;
  }

  public long samples() {
    return samples;
  }

  public double rmse() {
    return Math.sqrt(squares / samples);
  }

  public double mssim() {
    return similarity / windows;
  }
}
