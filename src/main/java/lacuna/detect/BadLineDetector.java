package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/**
 * Finds dead, stuck and miscalibrated rows and columns, and scan scars. Columns are searched as the
 * rows of the transposed image, so that every line is seen along its whole length.
 */
final class BadLineDetector implements DefectDetector {
  /** The most adjacent bad lines that are found. */
  static final int WIDEST = 4;

  /** A shorter line has too few pixels for a stripe that is fainter than the noise. */
  private static final int SHORTEST_STRIPE = 64;

  @Override
  public int margin(DefectCriteria criteria) {
    return OffsetLineScan.LONG * criteria.shortestLine * 5 / 4 + WIDEST + 2;
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    int rows = StripeProfile.NEIGHBOURS + 2 * WIDEST;
    for (int k = 0; k < 2; k++) {
      image.eachBand(
          k == 1,
          rows,
          findings,
          run.part(k / 2.0, (k + 1) / 2.0),
          colours -> colours.forEach(band -> search(band, image, findings, run)));
    }
  }

  private static void search(
      SearchBand band, SearchedImage image, DefectFindings findings, RunContext run) {
    DefectCriteria criteria = image.criteria;
    double quantum = band.quantum(image.step);
    new StuckLineScan(band, image, quantum).find();
    band.erase();
    OffsetLineScan offsets = new OffsetLineScan(band, criteria, quantum);
    StripeProfile stripes = new StripeProfile(band, quantum);
    boolean[] marked = new boolean[band.width];
    BitSet live = new BitSet();
    for (int top = 1; top < band.height; top++) {
      run.pool().checkpoint();
      for (int end = top + 1; end <= top + WIDEST && end < band.height; end++) {
        Arrays.fill(marked, false);
        ScarScan scars = new ScarScan(band, criteria, quantum, top, end);
        boolean offset = offsets.find(top, end, marked);
        boolean scar = scars.find(marked);
        boolean certain;
        if (offset || scar) {
          scars.complete(marked);
          boolean isLong = 3 * ScarScan.count(marked) > band.width;
          // Probes scan along rows, so a short scar in a column may as well be a real line. A long
          // offset may be no more than the sensor's usual pattern.
          certain =
              isLong
                  ? scar || !(stripes.significance(top, end) < 0.7 * criteria.threshold)
                  : offset || !band.transposed;
        } else if (band.width >= SHORTEST_STRIPE
            && stripes.isStripe(top, end, (0.7 + 0.1 * (end - top)) * criteria.threshold)) {
          Arrays.fill(marked, true);
          certain =
              stripes.exceedsNoise(top, end)
                  || stripes.significance(top, end) > 1.2 * criteria.threshold;
        } else {
          continue;
        }
        if (end == top + 1 || !stripes.repeatsRows(top)) {
          band.markRows(top, end, marked, certain || findings.named);
          live.set(top, end);
        }
      }
    }
    correct(band, live, image, findings);
  }

  /** Records the gain and offset of the stretches that have them, in place of their marks. */
  private static void correct(
      SearchBand band, BitSet rows, SearchedImage image, DefectFindings findings) {
    List<Runnable> unmark = new ArrayList<>();
    for (int y : rows.stream().filter(band::owns).toArray()) {
      for (int[] stretch : PlaneOperations.stretches(band.width, x -> band.found[y][x])) {
        int from = stretch[0];
        int to = stretch[1];
        LineResponse response =
            to - from < image.criteria.shortestLine
                ? null
                : LineResponse.fit(band, image, y, from, to);
        if (response != null) {
          RunLengthMask.Builder pixels = new RunLengthMask.Builder(image.width, image.height);
          for (int x = from; x < to; x++) {
            if (response.explained[x - from]) {
              int column = x;
              band.addTo(pixels, x, y);
              unmark.add(() -> band.found[y][column] = false);
            }
          }
          findings.add(
              band.plane,
              new ResponseCorrection(pixels.build(), (u, v) -> response.gain, response.offset));
        }
      }
    }
    unmark.forEach(Runnable::run);
  }

  /** Counts the rows and the columns that hold a line, so that lines that cross stay apart. */
  @Override
  public long count(RunLengthMask found) {
    BitSet rows = new BitSet();
    int[] columns = new int[found.size(0)];
    for (int run = 0; run < found.count(); run++) {
      if (found.length(run) > 2 * WIDEST) {
        rows.set(found.row(run));
      } else {
        for (int x = found.start(run); x < found.end(run); x++) {
          columns[x]++;
        }
      }
    }
    return rows.cardinality()
        + Arrays.stream(columns).filter(length -> length > 2 * WIDEST).count();
  }
}
