package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import org.jspecify.annotations.Nullable;

/**
 * A rectangle of one picture, or of the mean of many, as the detectors see it one after the other.
 * Positions count from its corner. What is not data is NaN, and so becomes each sure defect, so
 * that it does not disturb the search for others.
 */
public final class DefectWindow {
  /** In a colour mosaic, pixels two apart differ by less than this share of what neighbours do. */
  private static final double MOSAIC = 0.7;

  /**
   * In the mean of a stack, a flaw's height is at least this many times its fluctuation, which
   * makes twice the noise of one plane. The second bound holds if the user asks for fixed defects.
   */
  private static final float STEADY = 2.4f;

  private static final float STEADY_IF_FIXED = 0.6f;

  /** The sum of the colours. */
  public final float[][] values;

  public final GreyLevels levels;
  public final int width;
  public final int height;

  /** The same rectangle of all planes, as they are stored. */
  public final WindowSource source;

  public final PlaneGroups groups;
  public final DefectCriteria criteria;
  public final WorkerPool pool;

  /** The pictures that the values come from: one, or those of which they are the mean. */
  public final int[][] pictures;

  /** The mean of pictures that the window shows, if it does. */
  private final @Nullable StackProjection mean;

  /** The findings so far, on the grid of this window. */
  final List<Finding> findings = new ArrayList<>();

  /** The planes in which the findings lie. */
  private final int[] planes;

  private RunLengthMask flaws;
  private boolean erased;

  /** Reads a picture. */
  DefectWindow(
      WindowSource source,
      PlaneGroups groups,
      DefectCriteria criteria,
      WorkerPool pool,
      int[] picture) {
    this(
        source,
        groups,
        criteria,
        pool,
        new int[][] {picture},
        picture,
        read(source, picture, pool),
        null);
  }

  /** Shows the mean of some pictures, which stands for many planes. */
  DefectWindow(
      StackProjection mean,
      PlaneGroups groups,
      DefectCriteria criteria,
      WorkerPool pool,
      int[] planes) {
    this(mean.source, groups, criteria, pool, mean.pictures, planes, mean.values, mean);
  }

  private DefectWindow(
      WindowSource source,
      PlaneGroups groups,
      DefectCriteria criteria,
      WorkerPool pool,
      int[][] pictures,
      int[] planes,
      float[][] values,
      @Nullable StackProjection mean) {
    this.source = source;
    this.groups = groups;
    this.criteria = criteria;
    this.pool = pool;
    this.pictures = pictures;
    this.planes = planes;
    this.values = values;
    this.mean = mean;
    levels = new GreyLevels(values);
    width = source.width;
    height = source.height;
    flaws = new RunLengthMask.Builder(width, height).build();
  }

  private static float[][] read(WindowSource source, int[] picture, WorkerPool pool) {
    float[][] rows = new float[source.height][];
    int band = 256;
    pool.each(
        (rows.length + band - 1) / band,
        (k, worker) -> {
          float[][] part =
              source.readRows(picture, k * band, Math.min(rows.length, (k + 1) * band));
          System.arraycopy(part, 0, rows, k * band, part.length);
        });
    return rows;
  }

  /** Returns the planes of the picture, or of the first of those in a mean. */
  public int[] picture() {
    return pictures[0];
  }

  /** Returns whether the values are a mean, in which only the sensor's flaws are sought. */
  public boolean isMean() {
    return mean != null;
  }

  /** Returns whether a height at a pixel is in all the pictures of a mean, and matters in each. */
  public boolean isSteady(float height, int x, int y) {
    // In a cluster, a pixel's prominence over its neighbours is only a part of its height.
    float share = criteria.fixed ? STEADY_IF_FIXED : STEADY;
    return mean == null
        || Math.min(Math.abs(height), 2 * Math.abs(mean.prominence[y][x]))
            >= share * mean.fluctuation[y][x];
  }

  /** Returns a value, or NaN beyond the border. */
  public float at(int x, int y) {
    return x >= 0 && y >= 0 && x < width && y < height ? values[y][x] : Float.NaN;
  }

  /** Starts an empty mask of this window. */
  public RunLengthMask.Builder mask() {
    return new RunLengthMask.Builder(width, height);
  }

  /** Starts a mask with some whole rows. */
  public RunLengthMask.Builder rows(int top, int end) {
    RunLengthMask.Builder mask = mask();
    for (int y = top; y < end; y++) {
      mask.add(y, 0, width);
    }
    return mask;
  }

  /** Adds to a mask of this window the pixels within a radius of a point. */
  public void addDisc(RunLengthMask.Builder mask, double u, double v, double radius) {
    for (int y = (int) Math.max(0, Math.ceil(v - radius));
        y <= Math.min(height - 1, v + radius);
        y++) {
      double half = Math.sqrt(Math.max(0, radius * radius - (y - v) * (y - v)));
      mask.add(y, (int) Math.ceil(u - half), (int) Math.floor(u + half) + 1);
    }
  }

  /** Records a finding. The lost pixels of a sure one are erased. */
  public void report(Finding.Builder finding) {
    report(finding, planes);
  }

  /** Records a finding that lies in other planes than the window's. */
  public void report(Finding.Builder finding, int[] where) {
    if (finding.score >= DefectCriteria.leastScore(50)) {
      erase(finding.lost);
    }
    findings.add(finding.in(where, groups, criteria));
  }

  /** Hides some pixels from the detectors that follow. */
  public void erase(RunLengthMask pixels) {
    PlaneOperations.blank(pixels, values, 0);
    erased |= !pixels.isEmpty();
  }

  /** Returns the pixels that the sure findings so far have lost, and the camera's known flaws. */
  public RunLengthMask lost() {
    RunLengthMask.Builder lost = mask().add(flaws);
    for (Finding finding : findings) {
      if (finding.isSure()) {
        lost.add(finding.lost());
      }
    }
    return lost.build();
  }

  /** Hides the camera's flaws, which have been found already. */
  void skip(RunLengthMask known) {
    flaws = known;
    erase(known);
  }

  public boolean hasErasedPixels() {
    return erased;
  }

  /** Returns 2 for a raw colour mosaic, which is said to be one or plainly is, and else 1. */
  public int period() {
    double[] steps = new double[4];
    for (int i = 0; i < 1024; i++) {
      int x = PlaneOperations.scattered(i, 0, width);
      int y = PlaneOperations.scattered(i, 1, height);
      boolean known =
          !Float.isNaN(at(x, y) + at(x + 1, y) + at(x + 2, y) + at(x, y + 1) + at(x, y + 2));
      for (int k = 0; k < 4 && known; k++) {
        float other = k < 2 ? at(x + k + 1, y) : at(x, y + k - 1);
        // The root keeps a few outliers from deciding.
        steps[k] += Math.sqrt(Math.abs(other - at(x, y)));
      }
    }
    double most = Math.sqrt(MOSAIC);
    boolean plain =
        steps[1] < most * steps[0]
            && steps[3] < most * steps[2]
            && Math.min(steps[1], steps[3]) > 0;
    return Math.min(width, height) >= 2
            && (criteria.bayer || (plain && Math.min(width, height) >= 32))
        ? 2
        : 1;
  }
}
