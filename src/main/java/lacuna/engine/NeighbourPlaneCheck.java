package lacuna.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.region.MaskValues;
import lacuna.region.MaskedImage;
import lacuna.solver.MaskedVolume;
import org.jspecify.annotations.Nullable;

/**
 * Finds the holes that should not have been filled from the neighbouring frames or slices. There
 * are two kinds.
 *
 * <ul>
 *   <li>The thing that was marked also lies, unmarked, in the neighbours, and the fill has brought
 *       it back. Only this test reads the values under the mask.
 *   <li>The hole's rim differs from the neighbours by far more than other planes differ from each
 *       other there, as when a cell flashes in one frame.
 * </ul>
 */
final class NeighbourPlaneCheck {
  /** What was marked is an object if it stands out from the rim by so many standard deviations. */
  private static final double CONSPICUOUS = 4;

  /** A fill brings an object back if it removes no more than this share of its squared contrast. */
  private static final double MOST_REMOVED = 0.6;

  /**
   * The same for a hole of one value. It may just have been blanked, so the fill must match
   * closely.
   */
  private static final double MOST_REMOVED_IF_BLANK = 0.05;

  /**
   * A rim is unusual if its squared difference from the neighbours is so many times the usual one.
   */
  private static final double UNUSUAL = 10;

  /**
   * That matters if it is this share of the rim's variance, which a fill from the plane would
   * leave.
   */
  private static final double HARMFUL = 0.5;

  /**
   * A fill along the motion is in doubt if it expects to leave this share of the rim's variance.
   */
  private static final double DOUBTFUL = 0.1;

  /** The usual difference is measured among this many planes on each side. */
  private static final int SPAN = 3;

  private static final int FEWEST_RIM_PIXELS = 16;
  private static final StencilShape RIM = StencilShape.disc(2);

  private final MaskedImage image;
  private final String along;
  private final List<ImageVolume> planes;
  private final MaskValues marked;
  private final ClippedPixels clipped;
  private final RunLengthMask.Builder rejected;
  private int broughtBack;
  private int unusual;

  /** Remembers the values under the mask of an image that is about to be filled along some axes. */
  NeighbourPlaneCheck(MaskedImage image, String along, ClippedPixels clipped) {
    this.image = image;
    this.along = along;
    this.clipped = clipped;
    planes = image.volumes("", false);
    marked = new MaskValues(image);
    rejected = image.emptyMask();
    double[] line = new double[image.size('X')];
    for (ImageVolume plane : planes) {
      RunLengthMask holes = plane.wanted(0);
      if (!plane.missing(0).isAll() && !holes.isEmpty()) {
        MaskedVolume.Access from = plane.reader();
        MaskedVolume.Access to = plane.access(marked);
        for (int i = 0; i < holes.count(); i++) {
          from.read(0, holes.row(i), holes.start(i), holes.length(i), line);
          to.write(0, holes.row(i), holes.start(i), holes.length(i), line);
        }
      }
    }
  }

  /**
   * Returns the pixels of the filled image that need a fill from their plane alone.
   *
   * @param together whether a hole that fails in one channel is filled again in all
   * @param motionErrors the expected errors, if the fill followed motion. An unusual rim may then
   *     only have moved, so it counts only where the fill expects a large error.
   */
  RunLengthMask rejected(boolean together, @Nullable ErrorMap motionErrors, WorkerPool pool) {
    for (ImageVolume plane : planes) {
      pool.checkpoint();
      if (plane.missing(0).isAll()) {
        continue;
      }
      Reader reader = new Reader(plane);
      for (RunLengthMask hole : StencilShape.components(clipped.unclipped(plane))) {
        RunLengthMask rim = RIM.dilate(hole);
        double[] around = reader.known(plane, rim);
        boolean back =
            bringsBack(reader.read(reader.stored, hole), reader.read(reader.filled, hole), around);
        boolean doubtful =
            motionErrors == null
                || Math.pow(mean(reader.read(motionErrors.of(plane), hole)), 2)
                    > DOUBTFUL * variance(around);
        if (back
            || (doubtful
                && along.chars().anyMatch(axis -> isUnusual(reader, rim, around, (char) axis)))) {
          broughtBack += back ? 1 : 0;
          unusual += back ? 0 : 1;
          reject(plane, hole, together);
        }
      }
    }
    return rejected.build();
  }

  private void reject(ImageVolume plane, RunLengthMask hole, boolean together) {
    for (int c = 0; c < image.size('C'); c++) {
      int index = image.neighbour(plane.firstPlane(0), 'C', c - plane.imageChannel(0));
      ImageVolume other = planes.get(index);
      if (other == plane || (together && !other.missing(0).isAll())) {
        RunLengthMask own = hole.intersect(other.wanted(0));
        for (int i = 0; i < own.count(); i++) {
          rejected.add(index * own.size(1) + own.row(i), own.start(i), own.end(i));
        }
      }
    }
  }

  private static boolean bringsBack(double[] stored, double[] filled, double[] rim) {
    double level = mean(rim);
    double contrast = 0;
    double fourth = 0;
    double removed = 0;
    boolean blank = true;
    for (int i = 0; i < stored.length; i++) {
      double square = (stored[i] - level) * (stored[i] - level);
      contrast += square;
      fourth += square * square;
      removed += (stored[i] - filled[i]) * (stored[i] - filled[i]);
      blank &= stored[i] == stored[0];
    }
    // This ratio is the object's squared height, however wide a margin was marked around it.
    boolean conspicuous = fourth / contrast > CONSPICUOUS * CONSPICUOUS * variance(rim);
    if (blank) {
      return conspicuous && variance(rim) > 0 && removed < MOST_REMOVED_IF_BLANK * contrast;
    }
    return conspicuous && removed < MOST_REMOVED * contrast;
  }

  private boolean isUnusual(Reader reader, RunLengthMask rim, double[] own, char axis) {
    if (own.length < 4 * FEWEST_RIM_PIXELS) {
      return false;
    }
    double[] before = reader.knownAt(axis, -1, rim);
    double[] after = reader.knownAt(axis, 1, rim);
    double[] between = new double[own.length];
    Arrays.setAll(
        between,
        i ->
            Double.isNaN(before[i])
                ? after[i]
                : Double.isNaN(after[i]) ? before[i] : (before[i] + after[i]) / 2);
    double difference = meanSquaredDifference(own, between);
    // A rim without any variation gives no scale by which to judge a difference.
    if (variance(own) == 0 || !(difference > HARMFUL * variance(own))) {
      return false;
    }
    OrderStatistics usual = new OrderStatistics();
    usual.add(meanSquaredDifference(before, after));
    for (int step = 1; step < SPAN; step++) {
      for (int side = -1; side <= 1; side += 2) {
        usual.add(
            meanSquaredDifference(
                reader.knownAt(axis, side * step, rim),
                reader.knownAt(axis, side * (step + 1), rim)));
      }
    }
    return difference > UNUSUAL * usual.at(0.3);
  }

  /** Returns NaN unless enough pixels are known in both. */
  private static double meanSquaredDifference(double[] a, double[] b) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < a.length; i++) {
      if (!Double.isNaN(a[i] - b[i])) {
        sum += (a[i] - b[i]) * (a[i] - b[i]);
        count++;
      }
    }
    return count < FEWEST_RIM_PIXELS ? Double.NaN : sum / count;
  }

  private static double mean(double[] values) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      sum += Double.isNaN(value) ? 0 : value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    return sum / count;
  }

  private static double variance(double[] values) {
    double mean = mean(values);
    double[] squares = new double[values.length];
    Arrays.setAll(squares, i -> (values[i] - mean) * (values[i] - mean));
    return mean(squares);
  }

  /** Returns the sentences that say why holes were rejected. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    String neighbours = along.contains("Z") ? "slices" : "frames";
    if (broughtBack > 0) {
      notes.add(
          "What was marked also lies in the neighbouring "
              + neighbours
              + ", which would have brought it back. Where that is so, the fill is from the plane alone.");
    }
    if (unusual > 0) {
      notes.add(
          "Around some holes the neighbouring "
              + neighbours
              + " show something else, so those holes were filled from their plane alone.");
    }
    return notes;
  }

  /** Reads sets of pixels of one plane, and of those near it, into arrays. */
  private final class Reader {
    final MaskedVolume.Access stored;
    final MaskedVolume.Access filled;
    private final ImageVolume plane;
    private final double[] line;

    Reader(ImageVolume plane) {
      this.plane = plane;
      stored = plane.access(marked);
      filled = plane.reader();
      line = new double[image.size('X')];
    }

    double[] read(MaskedVolume.Access access, RunLengthMask pixels) {
      double[] values = new double[(int) pixels.pixels()];
      for (int i = 0, at = 0; i < pixels.count(); at += pixels.length(i++)) {
        access.read(0, pixels.row(i), pixels.start(i), pixels.length(i), line);
        System.arraycopy(line, 0, values, at, pixels.length(i));
      }
      return values;
    }

    /** Reads a plane with NaN where it had no data. */
    double[] known(ImageVolume source, RunLengthMask pixels) {
      MaskedVolume.Access access = source == plane ? filled : source.reader();
      double[] values = new double[(int) pixels.pixels()];
      for (int i = 0, at = 0; i < pixels.count(); at += pixels.length(i++)) {
        access.read(0, pixels.row(i), pixels.start(i), pixels.length(i), line);
        source.missing(0).blank(pixels.row(i), pixels.start(i), pixels.length(i), line);
        System.arraycopy(line, 0, values, at, pixels.length(i));
      }
      return values;
    }

    /** Reads the plane that is some steps away along an axis. Beyond the image it is all NaN. */
    double[] knownAt(char axis, int steps, RunLengthMask pixels) {
      int other = image.neighbour(plane.firstPlane(0), axis, steps);
      if (other >= 0) {
        return known(planes.get(other), pixels);
      }
      double[] none = new double[(int) pixels.pixels()];
      Arrays.fill(none, Double.NaN);
      return none;
    }
  }
}
