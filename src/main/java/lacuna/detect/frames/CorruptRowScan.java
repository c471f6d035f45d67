package lacuna.detect.frames;

import static lacuna.detect.PlaneOperations.over;

import java.util.Arrays;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneOperations;

/**
 * Finds the bands of a picture that are garbled, blank or stale. A fault in transfer hits whole
 * rows and starts at once, which nothing in a scene does.
 *
 * <p>The statistic is a row's roughness over that of the same row in the pictures nearby or, in a
 * single image, over that of the other rows. It is the least such ratio of the row's four parts. On
 * sound data it is near 1, with a standard deviation of about 0.15.
 */
final class CorruptRowScan {
  /** The ratio that garbled rows need, with pictures nearby and without. */
  private static final double ROUGHER = 3;

  private static final double ROUGHER_ALONE = 5;

  /** On sound rows of one scene, the ratios' upper quintile is at most so many times the lower. */
  private static final double USUAL_SPREAD = 1.4;

  /** Garbled rows step by at least this share of the picture's range from pixel to pixel. */
  private static final double LEAST_SWING = 0.05;

  /** Thinner blank or stale bands are left to the search for lines. */
  private static final int THINNEST = 5;

  /** How far blank and stale bands, which chance does not give, exceed the threshold. */
  private static final double PLAIN = 4;

  private final DefectWindow window;
  private final int height;
  private final RowStatistics own;
  private final RowStatistics[] nearby;
  private final double needed;

  /** For each row, the statistic, and the roughness that its smoothest part should have. */
  private final double[] ratio;

  private final double[] usual;

  /** For each row, the mean of its parts' ratios. */
  private final double[] misfit;

  /** A floor for roughness, so that a ratio to a flat background stays finite. */
  private final double floor;

  /** Prepares for a window, given the pictures that serve as a reference, nearest first. */
  CorruptRowScan(DefectWindow window, RowStatistics own, RowStatistics... nearby) {
    this.window = window;
    this.own = own;
    this.nearby = nearby;
    height = window.height;
    needed = nearby.length > 0 ? ROUGHER : ROUGHER_ALONE;
    double[][] parts = new double[RowStatistics.PARTS][];
    usual = new double[height];
    Arrays.fill(usual, Double.POSITIVE_INFINITY);
    for (int k = 0; k < parts.length; k++) {
      parts[k] = usualRoughness(k);
      for (int y = 0; y < height; y++) {
        usual[y] = Math.min(usual[y], parts[k][y]);
      }
    }
    floor = Math.max(window.levels.leastNoise, 0.2 * over(0, height, y -> usual[y]).median());
    ratio = new double[height];
    misfit = new double[height];
    Arrays.fill(ratio, Double.POSITIVE_INFINITY);
    for (int k = 0; k < parts.length; k++) {
      for (int y = 0; y < height; y++) {
        ratio[y] = Math.min(ratio[y], own.along[k][y] / Math.max(floor, parts[k][y]));
        misfit[y] += Math.max(floor, own.along[k][y]) / Math.max(floor, parts[k][y]) / parts.length;
      }
    }
  }

  /** Takes a low median over the pictures nearby, since some of those may be garbled too. */
  private double[] usualRoughness(int part) {
    double[] result = new double[height];
    float[] rows = own.along[part];
    if (nearby.length == 0) {
      Arrays.fill(result, over(0, height, y -> rows[y] > 0 ? rows[y] : Double.NaN).median());
    }
    float[] others = new float[nearby.length];
    for (int y = 0; y < height && others.length > 0; y++) {
      for (int k = 0; k < others.length; k++) {
        others[k] = nearby[k].along[part][y] > 0 ? nearby[k].along[part][y] : Float.NaN;
      }
      Arrays.sort(others);
      result[y] =
          Float.isNaN(others[(others.length - 1) / 2]) ? 0 : others[(others.length - 1) / 2];
    }
    return result;
  }

  /** Returns whether any rows are worth a comparison with more pictures. */
  boolean looksAmiss() {
    return Arrays.stream(ratio).anyMatch(value -> value > needed)
        || !blankBands().isEmpty()
        || !repeatedBands().isEmpty();
  }

  void report() {
    // A picture that is brighter than the others is rougher all over, but still has its detail.
    double overall = isWhite(0, height) ? 1 : Math.max(1, over(0, height, y -> ratio[y]).at(0.1));
    // At the lowest level a band may merge with rough rows of the scene beside it.
    boolean[] taken = new boolean[height];
    for (double level : new double[] {Math.sqrt(needed), needed, needed * needed}) {
      for (int[] band : PlaneOperations.stretches(height, y -> ratio[y] > level * overall)) {
        if (!taken[band[0]] && reportGarbled(band[0], band[1], needed * overall)) {
          Arrays.fill(taken, band[0], band[1], true);
        }
      }
    }
    blankBands().forEach(band -> reportBlank(band[0], band[1]));
    repeatedBands().forEach(band -> reportStale(band[0], band[1]));
  }

  private void report(
      RunLengthMask.Builder pixels, double evidence, boolean mayBeSignal, String reason) {
    double score = window.criteria.score(DefectKind.CORRUPT, evidence, mayBeSignal);
    window.report(new Finding.Builder(DefectKind.CORRUPT, pixels.build(), score, reason));
  }

  private boolean reportGarbled(int top, int end, double least) {
    double rougher = over(top, end, y -> ratio[y]).median();
    // Where sound rows differ much from their reference too, the scene has changed.
    OrderStatistics sound = over(0, height, y -> ratio[y] > least ? Double.NaN : misfit[y]);
    double change =
        sound.count() == 0 ? 1 : Math.max(1, sound.at(0.8) / sound.at(0.2) / USUAL_SPREAD);
    double evidence = rougher / least / change;
    double roughness = over(top, end, y -> RowStatistics.whole(own.along, y)).median();
    boolean whole = end - top > 0.9 * height;
    boolean white = isWhite(top, end);
    boolean abrupt =
        whole
            ? white && evidence > 1.5 && !resemblesNearby()
            : isEdge(top - 2, top + 1, end, roughness)
                && isEdge(end + 1, end - 2, top - 1, roughness);
    if (!(evidence > 1 && abrupt && (end - top > 1 || white))) {
      return false;
    }
    RunLengthMask.Builder mask = window.rows(whole ? 0 : top, whole ? height : end);
    addRoughPartOfRow(mask, top - 1, roughness, true);
    addRoughPartOfRow(mask, end, roughness, false);
    // Noise in transfer changes high bits too. Without a reference, it must be random down the
    // band.
    OrderStatistics values = PlaneOperations.statistics(window.values);
    double vertical = over(top + 1, end, y -> RowStatistics.whole(own.across, y)).median();
    boolean sure =
        roughness > LEAST_SWING * (values.at(0.99) - values.at(0.01))
            && ((nearby.length > 1 && change < 1.5)
                || (white
                    && end - top > 2
                    && vertical > 0.8 * roughness
                    && (nearby.length > 1 || !whole)));
    report(
        mask,
        evidence,
        !sure,
        "These rows are "
            + Math.round(Math.min(999, rougher))
            + " times as rough as they should be.");
    return true;
  }

  private boolean resemblesNearby() {
    return Arrays.stream(nearby)
        .limit(2)
        .anyMatch(
            other -> PlaneOperations.likeness(window.source, own.picture, other.picture) > 0.9);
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
    if (outer < 0 || outer >= height) {
      return true;
    }
    int row = outer < beyond ? Math.min(inner, beyond - 1) : Math.max(inner, beyond + 1);
    return ratio[row] > 2 * ratio[outer]
        && RowStatistics.whole(own.along, row) > 0.4 * roughness
        && roughness > 0.15 * Math.abs(own.mean[row] - own.mean[outer]);
  }

  /** Adds the end of the row before a band, or the start of the row after, if it is as rough. */
  private void addRoughPartOfRow(
      RunLengthMask.Builder mask, int y, double roughness, boolean before) {
    int sound = before ? y - 1 : y + 1;
    if (Math.min(y, sound) < 0 || Math.max(y, sound) >= height) {
      return;
    }
    double limit = Math.sqrt(roughness * Math.max(floor, RowStatistics.whole(own.along, sound)));
    double sum = 0;
    double best = 2;
    int length = 0;
    for (int i = 0; i < window.width; i++) {
      int x = before ? window.width - 1 - i : i;
      sum += Math.abs(window.at(x, y) - window.at(x, sound)) > limit ? 1 : -0.5;
      if (sum > best) {
        best = sum;
        length = i + 3;
      }
    }
    mask.add(y, before ? window.width - length : 0, before ? window.width : length);
  }

  private List<int[]> blankBands() {
    List<int[]> bands =
        PlaneOperations.stretches(
            height,
            y -> own.deviation[y] == 0 && RowStatistics.mean(window.values[y], own.mean[y]) == 0);
    int thinnest = window.criteria.seeks(DefectKind.LINES) ? THINNEST : 1;
    bands.removeIf(
        band -> nearby.length == 0 || band[1] - band[0] < thinnest || band[1] - band[0] == height);
    bands.removeIf(band -> !(over(band[0], band[1], y -> usual[y]).median() > floor));
    return bands;
  }

  private void reportBlank(int top, int end) {
    if ((top < 2 || ratio[top - 2] > 0.4) && (end > height - 2 || ratio[end + 1] > 0.4)) {
      // Registration leaves blank rows at the top or the bottom, and then in other pictures too.
      int border = top == 0 ? 0 : height - 1;
      boolean padding =
          (top == 0 || end == height)
              && (end - top < height / 10
                  || Arrays.stream(nearby).filter(other -> other.deviation[border] == 0).count()
                      > 1);
      RunLengthMask.Builder mask = window.rows(top, end);
      addBlankPartOfRow(mask, top - 1, own.mean[top], true);
      addBlankPartOfRow(mask, end, own.mean[top], false);
      report(mask, PLAIN, padding, "These rows are blank, but not in the planes nearby.");
    }
  }

  private void addBlankPartOfRow(RunLengthMask.Builder mask, int y, float value, boolean before) {
    int length = 0;
    while (window.at(before ? window.width - 1 - length : length, y) == value) {
      length++;
    }
    if (length > 3) {
      mask.add(y, before ? window.width - length : 0, before ? window.width : length);
    }
  }

  /**
   * Returns the bands that repeat the previous frame exactly, noise and all. A frame that is
   * repeated nearly whole is true data, only late.
   */
  private List<int[]> repeatedBands() {
    boolean hasPrevious = nearby.length > 1 && window.groups.has(own.picture, -1);
    List<int[]> bands =
        PlaneOperations.stretches(
            hasPrevious ? height : 0, y -> repeats(nearby[0], y) && ratio[y] > 0.5);
    bands.removeIf(band -> band[1] - band[0] < THINNEST || band[1] - band[0] > 0.75 * height);
    return bands;
  }

  private void reportStale(int top, int end) {
    boolean overlay =
        Arrays.stream(nearby).filter(other -> repeats(other, (top + end) / 2)).count() > 1;
    double repeatedElsewhere =
        over(0, height, y -> y >= top && y < end ? Double.NaN : repeats(nearby[0], y) ? 1 : 0)
            .at(0.8);
    if (!overlay && repeatedElsewhere == 0) {
      report(
          window.rows(top, end),
          PLAIN,
          false,
          "These rows repeat the previous plane exactly, while the rest moved on.");
    }
  }

  private boolean repeats(RowStatistics other, int y) {
    return own.mean[y] == other.mean[y]
        && RowStatistics.whole(own.along, y) == RowStatistics.whole(other.along, y);
  }
}
