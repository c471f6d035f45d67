package lacuna.detect;

import static lacuna.detect.PlaneOperations.over;

import java.util.Arrays;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;

/**
 * Finds the bands of a plane that are garbled, blank or stale. A fault in transfer hits whole rows
 * and starts at once, which nothing in a scene does. Each row is compared with the same row of the
 * planes nearby or, in a single image, with the other rows.
 */
final class CorruptRowScan {
  private final SearchedImage image;
  private final int plane;
  private final RowStatistics[] statistics;
  private final RowStatistics own;
  private final int[] nearby;
  private final DefectFindings findings;

  /** The roughness that each part of each row should have. */
  private final double[][] usual;

  /** A floor for roughness, so that a ratio to a flat background stays finite. */
  private final double floor;

  /**
   * Prepares for a plane.
   *
   * @param nearby the planes of the same sequence that serve as a reference, nearest first
   */
  CorruptRowScan(
      SearchedImage image,
      int plane,
      int[] nearby,
      RowStatistics[] statistics,
      DefectFindings findings) {
    this.image = image;
    this.plane = plane;
    this.nearby = nearby.clone();
    this.statistics = statistics;
    this.findings = findings;
    own = statistics[plane];
    usual = new double[RowStatistics.PARTS][image.height];
    for (int k = 0; k < usual.length; k++) {
      float[] part = own.along[k];
      Arrays.fill(
          usual[k],
          nearby.length > 0
              ? 0
              : over(0, image.height, y -> part[y] > 0 ? part[y] : Double.NaN).median());
      for (int y = 0; y < image.height && nearby.length > 0; y++) {
        OrderStatistics others = new OrderStatistics();
        for (int other : nearby) {
          others.add(statistics[other].along[k][y]);
        }
        usual[k][y] = others.at(nearby.length > 2 ? 0.4 : 0.5);
      }
    }
    floor = Math.max(image.step / 2, 0.2 * over(0, image.height, this::usual).median());
  }

  private double usual(int y) {
    return Arrays.stream(usual).mapToDouble(part -> part[y]).sum() / usual.length;
  }

  /** Returns by what factor the smoothest part of a row is rougher than it should be. */
  private double ratio(int y) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < usual.length; k++) {
      least = Math.min(least, own.along[k][y] / Math.max(floor, usual[k][y]));
    }
    return least;
  }

  void findGarbled() {
    double needed = 1 + (nearby.length > 0 ? 0.2 : 0.4) * image.criteria.threshold;
    // A plane that is brighter than the others is rougher all over, but still has its picture.
    double overall =
        isWhite(0, image.height) ? 1 : Math.max(1, over(0, image.height, this::ratio).at(0.1));
    // At the lowest level a band may merge with rough rows of the picture beside it.
    for (double level : new double[] {Math.sqrt(needed), needed, needed * needed}) {
      findGarbled(level * overall, needed, overall);
    }
  }

  private void findGarbled(double level, double needed, double overall) {
    for (int[] band : PlaneOperations.stretches(image.height, y -> ratio(y) > level)) {
      int top = band[0];
      int end = band[1];
      double inside = over(top, end, this::ratio).median();
      double roughness = over(top, end, y -> RowStatistics.whole(own.along, y)).median();
      boolean whole = end - top > 0.9 * image.height;
      boolean abrupt =
          whole
              ? isWhite(top, end) && inside > 1.5 * needed && !resemblesNearby()
              : isEdge(top - 2, top + 1, end, roughness)
                  && isEdge(end + 1, end - 2, top - 1, roughness);
      if (inside > needed * overall && abrupt && (end - top > 1 || isWhite(top, end))) {
        RunLengthMask.Builder mask = rows(top, end);
        addPartOfRow(mask, top - 1, roughness, true);
        addPartOfRow(mask, end, roughness, false);
        boolean certain =
            whole ? nearby.length > 1 : nearby.length > 1 || (isWhite(top, end) && end - top > 1);
        findings.add(plane, mask.build(), certain);
      }
    }
  }

  private boolean resemblesNearby() {
    return Arrays.stream(nearby)
        .limit(2)
        .anyMatch(other -> BlankFrameScan.correlation(image, plane, other) > 0.9);
  }

  /** Returns whether neighbours differ as much as any two pixels, as they do in random data. */
  private boolean isWhite(int top, int end) {
    return over(top, end, y -> RowStatistics.whole(own.along, y) / own.deviation[y]).median() > 1;
  }

  /**
   * Returns whether the roughness jumps between two rows, by more than shot noise would with the
   * change in level.
   *
   * @param beyond the first row past the band's other edge, which the inner row must not reach
   */
  private boolean isEdge(int outer, int inner, int beyond, double roughness) {
    if (outer < 0 || outer >= image.height) {
      return true;
    }
    int row = outer < beyond ? Math.min(inner, beyond - 1) : Math.max(inner, beyond + 1);
    return ratio(row) > 2 * ratio(outer)
        && RowStatistics.whole(own.along, row) > 0.4 * roughness
        && roughness > 0.15 * Math.abs(own.mean[row] - own.mean[outer]);
  }

  /** Adds the end of the row before a band, or the start of the row after, if it is as rough. */
  private void addPartOfRow(RunLengthMask.Builder mask, int y, double roughness, boolean before) {
    int sound = before ? y - 1 : y + 1;
    if (y < 0 || y >= image.height || sound < 0 || sound >= image.height) {
      return;
    }
    double[] row = image.read(plane, 0, y, image.width, y + 1)[0];
    double[] beside = image.read(plane, 0, sound, image.width, sound + 1)[0];
    double limit = Math.sqrt(roughness * Math.max(floor, usual(y)));
    double score = 0;
    double best = 2;
    int length = 0;
    for (int i = 0; i < row.length; i++) {
      int x = before ? row.length - 1 - i : i;
      score += Math.abs(row[x] - beside[x]) > limit ? 1 : -0.5;
      if (score > best) {
        best = score;
        length = i + 3;
      }
    }
    mask.add(y, before ? row.length - length : 0, before ? row.length : length);
  }

  void findBlank() {
    for (int[] band :
        PlaneOperations.stretches(
            image.height, y -> own.deviation[y] <= 1e-9 * Math.abs(own.mean[y]))) {
      int top = band[0];
      int end = band[1];
      boolean line =
          end - top <= BadLineDetector.WIDEST && image.criteria.kinds().contains(DefectKind.LINES);
      boolean expected =
          over(top, end, y -> Arrays.stream(usual).mapToDouble(part -> part[y]).min().orElse(0))
                  .median()
              > floor;
      boolean abrupt =
          (top < 2 || ratio(top - 2) > 0.4) && (end > image.height - 2 || ratio(end + 1) > 0.4);
      if (!line && expected && abrupt && end - top < image.height) {
        // Registration leaves a few blank rows at the top or the bottom.
        boolean padding = (top == 0 || end == image.height) && end - top < image.height / 10;
        RunLengthMask.Builder mask = rows(top, end);
        addBlankPartOfRow(mask, top - 1, own.mean[top], true);
        addBlankPartOfRow(mask, end, own.mean[top], false);
        findings.add(plane, mask.build(), nearby.length > 0 && !padding);
      }
    }
  }

  private void addBlankPartOfRow(RunLengthMask.Builder mask, int y, double value, boolean before) {
    if (y >= 0 && y < image.height) {
      double[] row = image.read(plane, 0, y, image.width, y + 1)[0];
      int n = 0;
      while (n < row.length && row[before ? row.length - 1 - n : n] == value) {
        n++;
      }
      n = n < 4 ? 0 : n;
      mask.add(y, before ? row.length - n : 0, before ? row.length : n);
    }
  }

  /**
   * Finds rows that repeat the previous frame exactly, noise and all, while the rest moved on. A
   * frame that is repeated nearly whole is true data, only late.
   */
  void findStale(int previous) {
    for (int[] band :
        PlaneOperations.stretches(image.height, y -> repeats(previous, y) && ratio(y) > 0.5)) {
      int middle = (band[0] + band[1]) / 2;
      boolean overlay = Arrays.stream(nearby).filter(other -> repeats(other, middle)).count() > 1;
      boolean noisy =
          over(
                      0,
                      image.height,
                      y ->
                          Math.abs(own.mean[y] - statistics[previous].mean[y]) > 0
                                  || (y >= band[0] && y < band[1])
                              ? 1
                              : 0)
                  .at(0.2)
              > 0;
      if (band[1] - band[0] >= 4
          && band[1] - band[0] < 0.75 * image.height
          && nearby.length > 1
          && !overlay
          && noisy) {
        findings.add(plane, rows(band[0], band[1]).build(), true);
      }
    }
  }

  private boolean repeats(int other, int y) {
    return own.mean[y] == statistics[other].mean[y]
        && RowStatistics.whole(own.along, y) == RowStatistics.whole(statistics[other].along, y);
  }

  private RunLengthMask.Builder rows(int top, int end) {
    return PlaneOperations.rows(image, top, end);
  }
}
