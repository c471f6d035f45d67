package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import lacuna.core.IntensityRange;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/**
 * An image as a detector sees it. What is not data reads as NaN: infinities, and the defects that
 * have been found, so that they do not disturb the search for others.
 */
final class SearchedImage extends WindowSource {
  private static final int BAND = 512;

  final WindowSource stored;
  final PlaneGroups groups;
  final DefectCriteria criteria;

  /** The lowest and highest values that the sensor gives. */
  final IntensityRange limits;

  /** The spacing of the values that the pixel type holds, or 0. */
  final double step;

  final PlaneMaskList excluded;

  /** What the detectors that have run found. */
  final Map<DefectKind, DefectFindings> earlier = new EnumMap<>(DefectKind.class);

  SearchedImage(
      WindowSource stored,
      PlaneGroups groups,
      DefectCriteria criteria,
      IntensityRange limits,
      double step) {
    super(stored.width, stored.height, stored.planes);
    this.stored = stored;
    this.groups = groups;
    this.criteria = criteria;
    this.limits = limits;
    this.step = step;
    excluded = new PlaneMaskList(width, height, planes);
  }

  boolean isAtLimit(double value) {
    return value == limits.low() || value == limits.high();
  }

  @Override
  public double[][] read(int plane, int left, int top, int right, int bottom) {
    double[][] rows = stored.read(plane, left, top, right, bottom);
    for (double[] row : rows) {
      for (int x = 0; x < row.length; x++) {
        row[x] = Double.isInfinite(row[x]) ? Double.NaN : row[x];
      }
    }
    RunLengthMask mask = excluded.get(plane);
    for (int y = top; y < bottom && !mask.isEmpty(); y++) {
      for (int run = mask.seek(y, left); mask.startsBefore(run, y, right); run++) {
        int from = Math.max(mask.start(run), left) - left;
        Arrays.fill(rows[y - top], from, Math.min(mask.end(run), right) - left, Double.NaN);
      }
    }
    return rows;
  }

  /**
   * Searches every picture in bands of whole rows, in parallel, and records what is marked in them.
   *
   * @param margin how many more rows are read above and below
   * @param search receives one band for each colour of the picture
   */
  void eachBand(
      int margin, DefectFindings findings, RunContext run, Consumer<List<SearchBand>> search) {
    eachBand(false, margin, findings, run, search);
  }

  /** Searches in bands of rows or, if transposed, of columns. */
  void eachBand(
      boolean transposed,
      int margin,
      DefectFindings findings,
      RunContext run,
      Consumer<List<SearchBand>> search) {
    int[][] pictures = groups.pictures();
    int extent = transposed ? width : height;
    int bands = Math.max(1, (extent + BAND / 2) / BAND);
    AtomicInteger done = new AtomicInteger();
    run.pool()
        .each(
            pictures.length * bands,
            (i, worker) -> {
              int top = (int) ((long) extent * (i % bands) / bands);
              int end = (int) (extent * (i % bands + 1L) / bands);
              List<SearchBand> colours = new ArrayList<>();
              for (int plane : pictures[i / bands]) {
                colours.add(new SearchBand(this, plane, transposed, top, end, margin));
              }
              search.accept(colours);
              colours.forEach(band -> band.report(this, findings));
              run.progress((double) done.incrementAndGet() / (pictures.length * bands));
            });
  }
}
