package lacuna.detect;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import lacuna.core.RunLengthMask;
import lacuna.region.RowAccess;

/**
 * Something that may be a defect: its kind, its pixels, how sure the detector is, and why.
 *
 * <p>A finding has the same pixels in each of its planes. Those are one plane, the colours of one
 * picture or, for a flaw of the camera, many planes of a channel. Planes are numbered from 0, with
 * the image's third axis varying fastest. Findings may overlap; where they do, a lost pixel stays
 * lost, and corrections apply one after the other.
 */
public final class Finding implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int[] NO_RUNS = {};
  private static final Correction[] NO_CORRECTIONS = {};

  private final DefectKind kind;
  private final int[] planes;
  private final int width;
  private final int height;

  // The pixels, as triples of a row, the first x and the x just past the run.
  private final int[] lost;
  private final int[] corrected;

  /** None, one for all planes, or one for each. */
  private final Correction[] corrections;

  private final int x;
  private final int y;
  private final float score;
  private final String reason;

  private Finding(Builder builder, int[] planes) {
    kind = builder.kind;
    this.planes = planes;
    width = builder.lost.size(0);
    height = builder.lost.size(1);
    lost = packed(builder.lost);
    corrected = packed(builder.corrected);
    corrections = builder.corrections;
    x = builder.x;
    y = builder.y;
    score = (float) builder.score;
    reason = builder.reason;
  }

  /** Copies the part of a finding in a window that lies in a box, onto the grid of the plane. */
  private Finding(Finding local, int[] window, int[] box, TileGrid grid) {
    kind = local.kind;
    planes = local.planes;
    width = grid.width;
    height = grid.height;
    lost = clipped(local.lost, window[0], window[1], box, 0, 0);
    corrected = clipped(local.corrected, window[0], window[1], box, 0, 0);
    corrections = local.corrections.length == 0 ? NO_CORRECTIONS : local.corrections.clone();
    for (int k = 0; k < corrections.length; k++) {
      corrections[k] = corrections[k].moved(window[0], window[1]);
    }
    x = Math.max(box[0], Math.min(box[2] - 1, local.x + window[0]));
    y = Math.max(box[1], Math.min(box[3] - 1, local.y + window[1]));
    score = local.score;
    reason = local.reason;
  }

  /** Adds the findings in a tile's window to a list, as far as they lie in the tile's core. */
  static void place(
      List<Finding> local, TileGrid grid, int tile, DefectCriteria criteria, List<Finding> placed) {
    if (grid.count() == 1 && criteria.core == null) {
      placed.addAll(local);
      return;
    }
    int[] box = grid.core(tile);
    for (int k = 0; k < box.length && criteria.core != null; k++) {
      box[k] = k < 2 ? Math.max(box[k], criteria.core[k]) : Math.min(box[k], criteria.core[k]);
    }
    for (Finding finding : local) {
      Finding part = new Finding(finding, grid.window(tile), box, grid);
      if (part.hasLostPixels() || part.hasCorrectedPixels()) {
        placed.add(part);
      }
    }
  }

  /** Moves runs by an offset, keeps what lies in a box, and counts that from an origin. */
  private static int[] clipped(int[] runs, int dx, int dy, int[] box, int left, int top) {
    int[] kept = new int[runs.length];
    int count = 0;
    for (int i = 0; i < runs.length; i += 3) {
      kept[count] = runs[i] + dy - top;
      kept[count + 1] = Math.max(box[0], runs[i + 1] + dx) - left;
      kept[count + 2] = Math.min(box[2], runs[i + 2] + dx) - left;
      boolean inside = runs[i] + dy >= box[1] && runs[i] + dy < box[3];
      count += inside && kept[count + 1] < kept[count + 2] ? 3 : 0;
    }
    return Arrays.copyOf(kept, count);
  }

  /** Returns the lost pixels in a box, on the grid of that box. */
  RunLengthMask lostWithin(int[] box) {
    return unpacked(clipped(lost, 0, 0, box, box[0], box[1]), box[2] - box[0], box[3] - box[1]);
  }

  private static int[] packed(RunLengthMask mask) {
    int[] runs = mask.isEmpty() ? NO_RUNS : new int[3 * mask.count()];
    for (int run = 0; run < mask.count(); run++) {
      runs[3 * run] = mask.row(run);
      runs[3 * run + 1] = mask.start(run);
      runs[3 * run + 2] = mask.end(run);
    }
    return runs;
  }

  private static RunLengthMask unpacked(int[] runs, int width, int height) {
    RunLengthMask.Builder mask = new RunLengthMask.Builder(width, height);
    for (int i = 0; i < runs.length; i += 3) {
      mask.add(runs[i], runs[i + 1], runs[i + 2]);
    }
    return mask.build();
  }

  public DefectKind kind() {
    return kind;
  }

  /** Returns the planes, in rising order. */
  public int[] planes() {
    return planes.clone();
  }

  public int firstPlane() {
    return planes[0];
  }

  public boolean isIn(int plane) {
    return Arrays.binarySearch(planes, plane) >= 0;
  }

  /** Returns all pixels, on the grid of one plane. */
  public RunLengthMask pixels() {
    return corrected.length == 0 ? lost() : corrected().union(lost());
  }

  /** Returns the pixels whose data is gone, and which a repair fills. */
  public RunLengthMask lost() {
    return unpacked(lost, width, height);
  }

  /** Returns the other pixels, whose data a {@linkplain #correction correction} restores. */
  public RunLengthMask corrected() {
    return unpacked(corrected, width, height);
  }

  /** Returns the word that tables show for what a repair does if it takes or leaves this. */
  public String action(boolean taken) {
    if (!taken) {
      return "left";
    }
    return hasLostPixels() ? "filled" : "corrected";
  }

  public boolean hasLostPixels() {
    return lost.length > 0;
  }

  public boolean hasCorrectedPixels() {
    return corrected.length > 0;
  }

  /** Returns the response of the {@link #corrected} pixels, if any, in one of the planes. */
  public Correction correction(int plane) {
    return corrections[corrections.length == 1 ? 0 : Arrays.binarySearch(planes, plane)];
  }

  /** Restores the {@link #corrected} pixels in all of the planes. */
  public void correct(RowAccess.Cursor image) {
    for (int i = 0; i < corrected.length; i += 3) {
      int row = corrected[i];
      int left = corrected[i + 1];
      double[] values = new double[corrected[i + 2] - left];
      for (int plane : planes) {
        Correction correction = correction(plane);
        image.read(plane, row, left, values.length, values);
        Arrays.setAll(values, k -> correction.restore(values[k], left + k, row));
        image.write(plane, row, left, values.length, values);
      }
    }
  }

  /** Returns the column of the strongest pixel. */
  public int x() {
    return x;
  }

  /** Returns the row of the strongest pixel. */
  public int y() {
    return y;
  }

  /** Returns how sure the detector is, from 0 to 1. See {@link DefectCriteria#takes}. */
  public double score() {
    return score;
  }

  /** Returns whether it is taken at the default sensitivity, and so hidden from later detectors. */
  public boolean isSure() {
    return score >= DefectCriteria.leastScore(50);
  }

  /** Returns this finding in other planes, each of which stands for one of those that it is in. */
  Finding movedTo(int[] others, IntUnaryOperator standsFor) {
    Correction[] moved = corrections.length > 1 ? new Correction[others.length] : corrections;
    for (int k = 0; k < moved.length && corrections.length > 1; k++) {
      moved[k] = correction(standsFor.applyAsInt(others[k]));
    }
    return copy(score, reason).correcting(corrected(), moved).in(others);
  }

  private Builder copy(double newScore, String newReason) {
    return new Builder(kind, pixels(), newScore, newReason).strongestAt(x, y);
  }

  /** Returns this finding with other evidence. */
  public Finding rescored(double newScore, String newReason) {
    return copy(newScore, newReason).correcting(corrected(), corrections).in(planes);
  }

  /** Returns what was seen, in plain words. */
  public String reason() {
    return reason;
  }

  /** A finding in the making. Its strongest pixel is the middle one unless another is given. */
  public static final class Builder {
    final DefectKind kind;
    final String reason;
    double score;
    RunLengthMask lost;
    RunLengthMask corrected;
    Correction[] corrections = NO_CORRECTIONS;
    int x;
    int y;

    /** Starts a finding whose pixels, of which there is at least one, are all lost. */
    public Builder(DefectKind kind, RunLengthMask pixels, double score, String reason) {
      this.kind = kind;
      this.score = score;
      this.reason = reason;
      lost = pixels;
      corrected = new RunLengthMask.Builder(pixels.size()).build();
      int middle = pixels.count() / 2;
      x = (pixels.start(middle) + pixels.end(middle) - 1) / 2;
      y = pixels.row(middle);
    }

    public Builder strongestAt(int column, int row) {
      x = column;
      y = row;
      return this;
    }

    /** Says that some of the pixels can be corrected, in all colours alike or in each its way. */
    public Builder correcting(RunLengthMask pixels, Correction... responses) {
      corrected = pixels.intersect(lost);
      lost = lost.minus(pixels);
      corrections = responses.clone();
      return this;
    }

    /** Returns the finding. The array of planes is kept, so that many findings can share it. */
    public Finding in(int[] planes) {
      return new Finding(this, planes);
    }

    /** Does the same for a finding that may have corrections, if the criteria allow any. */
    public Finding in(int[] planes, PlaneGroups groups, DefectCriteria criteria) {
      if (!criteria.corrects && corrections.length > 0) {
        lost = lost.union(corrected);
        corrected = corrected.minus(corrected);
        corrections = NO_CORRECTIONS;
      } else if (corrections.length > 1) {
        Correction[] byColour = corrections;
        corrections = new Correction[planes.length];
        Arrays.setAll(corrections, k -> byColour[groups.colour ? groups.channel(planes[k]) : k]);
      }
      return in(planes);
    }
  }
}
