package lacuna.detect;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/**
 * Finds the gaps between detector modules or mosaic tiles: NaN, values that mark missing data, like
 * pyFAI's dummy value, and straight bars of one value that divide live data. Other regions of one
 * value with an abrupt edge may be a scale bar, padding or a masked background, and are doubtful.
 */
final class GapDetector implements DefectDetector {
  // A pixel is flat if it lies in a square, or on a row or column, of equal values of this size.
  private static final int SQUARE = 4;
  private static final int RUN = 24;

  /** Detectors that count mark their gaps and bad pixels with at most so many negative values. */
  private static final int MOST_MARKERS = 3;

  @Override
  public int margin(DefectCriteria criteria) {
    return RUN;
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    DefectFindings flat = new DefectFindings(image, true);
    image.eachBand(RUN, flat, run.part(0, 0.7), colours -> colours.forEach(GapDetector::markFlat));
    int[][] pictures = image.groups.pictures();
    run.pool()
        .each(pictures.length, (i, worker) -> search(image, pictures[i], flat.lost, findings));
  }

  private static void markFlat(SearchBand band) {
    int[] column = new int[band.width];
    int[] square = new int[band.width];
    for (int y = 0; y < band.height; y++) {
      double[] row = band.values[y];
      double[] above = band.values[Math.max(0, y - 1)];
      for (int x = 0, along = 0; x < band.width; x++) {
        along = x > 0 && row[x] == row[x - 1] ? along + 1 : 1;
        column[x] = row[x] == above[x] ? column[x] + 1 : 1;
        square[x] = along < SQUARE ? 0 : column[x] > 1 ? square[x] + 1 : 1;
        if (along >= RUN) {
          band.mark(y, along == RUN ? x - RUN + 1 : x, x + 1, true);
        }
        for (int k = 0; column[x] >= RUN && k < (column[x] == RUN ? RUN : 1); k++) {
          band.found[y - k][x] = true;
        }
        for (int k = 0; square[x] >= SQUARE && k < (square[x] == SQUARE ? SQUARE : 1); k++) {
          band.mark(y - k, x - SQUARE + 1, x + 1, true);
        }
      }
    }
  }

  /** A gap in a colour picture is one in all its colours. */
  private static void search(
      SearchedImage image, int[] picture, PlaneMaskList flat, DefectFindings findings) {
    RunLengthMask certain = null;
    RunLengthMask possible = null;
    for (int plane : picture) {
      RunLengthMask.Builder sure = new RunLengthMask.Builder(image.width, image.height);
      RunLengthMask.Builder unsure = new RunLengthMask.Builder(image.width, image.height);
      search(image, plane, flat.get(plane), findings.named, sure, unsure);
      certain = certain == null ? sure.build() : certain.intersect(sure.build());
      possible = possible == null ? unsure.build() : possible.intersect(unsure.build());
      if (plane == picture[picture.length - 1]) {
        for (int colour : picture) {
          findings.add(colour, certain, true);
          findings.add(colour, possible, false);
        }
      }
    }
  }

  private static void search(
      SearchedImage image,
      int plane,
      RunLengthMask flat,
      boolean named,
      RunLengthMask.Builder sure,
      RunLengthMask.Builder unsure) {
    Map<Double, RunLengthMask.Builder> byValue = new HashMap<>();
    RunLengthMask.Builder negative = new RunLengthMask.Builder(image.width, image.height);
    Set<Double> negatives = new HashSet<>();
    // A no-data value that the user gives takes the place of the usual ones.
    boolean usualMarkers = !image.criteria.noData.isPresent();
    for (int y = 0; y < image.height; y++) {
      double[] row = image.stored.read(plane, 0, y, image.width, y + 1)[0];
      for (int x = 0; x < row.length && usualMarkers; x++) {
        if (!(row[x] >= 0 && row[x] < Integer.MAX_VALUE)) {
          if (isMarker(row[x])) {
            sure.add(y, x, x + 1);
          } else if (row[x] < 0 && negatives.size() <= MOST_MARKERS) {
            negatives.add(row[x]);
            negative.add(y, x, x + 1);
          }
        }
      }
      for (int run = flat.seek(y, 0); flat.startsBefore(run, y, image.width); run++) {
        for (int from = flat.start(run), x = from + 1; x <= flat.end(run); x++) {
          if (x == flat.end(run) || row[x] != row[from]) {
            byValue
                .computeIfAbsent(
                    row[from], key -> new RunLengthMask.Builder(image.width, image.height))
                .add(y, from, x);
            from = x;
          }
        }
      }
    }
    RunLengthMask marked = negative.build();
    if (negatives.size() <= MOST_MARKERS
        && negatives.stream().anyMatch(byValue::containsKey)
        && isMinority(marked, image)) {
      sure.add(marked);
    }
    int thinnest =
        image.criteria.kinds().contains(DefectKind.LINES) ? BadLineDetector.WIDEST + 1 : 1;
    byValue.forEach(
        (value, builder) -> {
          RunLengthMask pixels = builder.build();
          RunLengthMask bars = ConstantBars.find(pixels, image, plane, thinnest);
          sure.add(bars);
          for (ConstantRegion region : ConstantRegion.of(pixels, value, RUN)) {
            // What a bar leaves of its region is data of the same value, or a thinner bar.
            if (region.pixels.intersect(bars).pixels() < 0.9 * region.pixels.pixels()) {
              judge(region, image, plane, named, sure, unsure);
            }
          }
        });
  }

  /** Returns whether a value is one that file formats use for missing data, and no measurement. */
  private static boolean isMarker(double value) {
    return !(Math.abs(value) < 1e30)
        || value == Integer.MIN_VALUE
        || value == 0xFFFFFFFFL
        || value == (float) 0xFFFFFFFFL;
  }

  private static boolean isMinority(RunLengthMask pixels, WindowSource image) {
    return 2 * pixels.pixels() < (long) image.width * image.height;
  }

  private static void judge(
      ConstantRegion region,
      SearchedImage image,
      int plane,
      boolean named,
      RunLengthMask.Builder sure,
      RunLengthMask.Builder unsure) {
    boolean straight = region.straightness() > 0.85;
    boolean thin = region.thickness() <= BadLineDetector.WIDEST + 0.5;
    if (thin
        ? !straight || image.criteria.kinds().contains(DefectKind.LINES)
        : !(straight || (named && region.pixels.pixels() > RUN * RUN / 2))) {
      return;
    }
    double[] outside = region.surroundings(image, plane);
    boolean live = outside[0] >= 4;
    // Data that is clipped comes up to its limit gradually, so that its edge is no steeper than it.
    boolean abrupt = outside[1] > 2 * Math.max(outside[2], image.step);
    boolean divides = straight && region.dividesImage() && isMinority(region.pixels, image);
    if (live
        && (abrupt
            || divides
            || (straight
                && !thin
                && outside[1] > 2 * image.step
                && region.pixels.pixels() > RUN * RUN))) {
      unsure.add(region.pixels);
      if (divides) {
        sure.add(region.pixels);
      }
    }
  }
}
