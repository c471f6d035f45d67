package lacuna.analysis;

import java.util.concurrent.atomic.AtomicInteger;
import lacuna.solver.Run;
import lacuna.solver.grid.Runs;

/** The sums from which the errors over a set of pixels follow. NaN and infinity are left out. */
public final class Tally {
  private static final int BAND = 64;

  private long samples;
  private double squares;
  private long windows;
  private double similarity;

  private Tally() {}

  /**
   * Compares two images of one size, a band of rows at a time.
   *
   * @return the tally of the whole image, and then that of the mask
   */
  public static Tally[] compare(Planes result, Planes truth, Runs mask, double peak, Run run) {
    int bands = (truth.height() + BAND - 1) / BAND;
    Tally[][] parts = new Tally[bands * truth.count()][];
    AtomicInteger done = new AtomicInteger();
    run.team()
        .each(
            parts.length,
            (i, worker) -> {
              parts[i] = band(result, truth, mask, peak, i / bands, i % bands * BAND);
              run.progress((double) done.incrementAndGet() / parts.length);
            });
    Tally[] totals = {new Tally(), new Tally()};
    for (Tally[] part : parts) {
      totals[0].add(part[0]);
      totals[1].add(part[1]);
    }
    return totals;
  }

  private static Tally[] band(
      Planes result, Planes truth, Runs mask, double peak, int plane, int top) {
    int width = truth.width();
    int height = truth.height();
    int from = Math.max(0, top - Similarity.RADIUS);
    int to = Math.min(height, top + BAND + Similarity.RADIUS);
    double[][] a = result.rows(plane, from, to);
    double[][] b = truth.rows(plane, from, to);
    Similarity similarity = new Similarity(a, b, peak);
    Tally whole = new Tally();
    Tally masked = new Tally();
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
    return new Tally[] {whole, masked};
  }

  /** Wang et al. leave out windows that cross the border. Along a short axis, all would. */
  private static boolean windowFits(int position, int size) {
    int radius = Similarity.RADIUS;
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

  private void add(Tally other) {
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
