package lacuna.detect.gaps;

import java.util.Map;
import java.util.TreeMap;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneOperations;

/**
 * Finds regions of one value with straight, abrupt edges. One that divides the image is a gap
 * between the tiles of a mosaic. Any other may be a scale bar, padding or a masked background.
 */
public final class ConstantRegionDetector implements DefectDetector {
  /** A region is made of squares of this side that hold one value, and has at least this area. */
  private static final int SQUARE = 4;

  private static final int LEAST_AREA = 64;

  /** From this area on, a region's edge need not be steeper than the scene beside it. */
  private static final int LARGE = 576;

  /** The least share of the outline that runs along rows and columns. */
  private static final double STRAIGHT = 0.85;

  /** Holes up to this radius, such as hot pixels and letters, belong to the region. */
  private static final int HOLES = 2;

  @Override
  public void search(DefectWindow window) {
    if (!window.criteria.seeks(DefectKind.GAPS)) {
      return;
    }
    Map<Float, RunLengthMask.Builder> corners = new TreeMap<>();
    for (int y = 0; y + SQUARE <= window.height; y++) {
      addCorners(window, y, corners);
    }
    for (Map.Entry<Float, RunLengthMask.Builder> entry : corners.entrySet()) {
      window.pool.checkpoint();
      for (RunLengthMask part : StencilShape.components(entry.getValue().build())) {
        boolean saturated =
            window.criteria.seeks(DefectKind.SATURATED)
                && entry.getKey() >= window.criteria.fullScale;
        if (SQUARE * part.pixels() >= LEAST_AREA && !saturated) {
          judge(window, squares(part), entry.getKey());
        }
      }
    }
  }

  /** Adds, by value, the pixels of a row that are the top left corner of a constant square. */
  private static void addCorners(
      DefectWindow window, int y, Map<Float, RunLengthMask.Builder> corners) {
    float[][] rows = window.values;
    float[] row = rows[y];
    // Every square holds two equal pixels at one of these places.
    for (int x = 0, done = 0; x + 1 < row.length; x += SQUARE - 1) {
      if (row[x] == row[x + 1] && x >= done && isEven(rows, x, y, row[x])) {
        int from = x;
        int to = x + 1;
        while (from > 0 && isEven(rows, from - 1, y, row[x])) {
          from--;
        }
        while (to < row.length && isEven(rows, to, y, row[x])) {
          to++;
        }
        if (to - from >= SQUARE) {
          corners.computeIfAbsent(row[x], value -> window.mask()).add(y, from, to - SQUARE + 1);
        }
        done = to;
      }
    }
  }

  private static boolean isEven(float[][] rows, int x, int top, float value) {
    for (int y = top; y < top + SQUARE; y++) {
      if (rows[y][x] != value) {
        return false;
      }
    }
    return true;
  }

  private static RunLengthMask squares(RunLengthMask corners) {
    RunLengthMask.Builder row = new RunLengthMask.Builder(corners.size());
    for (int run = 0; run < corners.count(); run++) {
      row.add(corners.row(run), corners.start(run), corners.end(run) + SQUARE - 1);
    }
    RunLengthMask top = row.build();
    RunLengthMask half = top.union(top.translate(0, 1));
    return half.union(half.translate(0, SQUARE / 2));
  }

  private static void judge(DefectWindow window, RunLengthMask pixels, float value) {
    ConstantRegion region = new ConstantRegion(pixels, value);
    boolean straight = region.straightness() > STRAIGHT;
    boolean named = window.criteria.names(DefectKind.GAPS);
    if (!(straight || (named && 2 * pixels.pixels() > LARGE))) {
      return;
    }
    region.measureSurroundings(window);
    double step = window.levels.step;
    boolean divides =
        straight
            && 2 * pixels.pixels() < (long) window.width * window.height
            && region.dividesImage();
    // Data that is clipped comes up to its limit gradually, so that its edge is no steeper than it.
    double slope =
        divides || (straight && pixels.pixels() > LARGE)
            ? step
            : Math.max(region.slopeOutside, step);
    if (region.valuesOutside >= 4 && region.jump > 2 * slope) {
      RunLengthMask closed = PlaneOperations.eroded(StencilShape.disc(HOLES).dilate(pixels), HOLES);
      RunLengthMask inner =
          PlaneOperations.within(
              closed.minus(pixels), (x, y) -> pixels.encloses(y, x, 2 * HOLES + 1));
      RunLengthMask all = pixels.union(inner);
      window.report(
          new Finding.Builder(
              DefectKind.GAPS,
              all,
              window.criteria.score(DefectKind.GAPS, 4, !divides),
              divides
                  ? "A region of one value divides live data."
                  : "It has one value, but may be padding or a drawing."));
      window.erase(all);
    }
  }
}
