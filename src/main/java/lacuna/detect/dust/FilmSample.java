package lacuna.detect.dust;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.core.PixelBox;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.detect.PlaneGroups;
import lacuna.detect.PlaneOperations;
import lacuna.detect.WindowSource;

/**
 * The logarithms of some frames of a film, binned. Padding and the camera's flaws are NaN, and
 * blank frames are left out.
 */
final class FilmSample {
  /** A run of one value from the border is padding if it is this long. */
  private static final int PADDING = 8;

  final float[][][] frames;
  final int bin;

  /** Each frame's position in the film. */
  private final int[] times;

  private final WindowSource image;
  private final PlaneGroups groups;
  private final int[] first;
  private final RunLengthMask flaws;

  /** Reads so many frames, some steps apart, of the film that begins with a picture. */
  FilmSample(
      WindowSource image,
      PlaneGroups groups,
      int[] first,
      int count,
      double spacing,
      int bin,
      RunLengthMask flaws,
      WorkerPool pool) {
    this.image = image;
    this.groups = groups;
    this.first = first;
    this.bin = bin;
    this.flaws = flaws;
    float[][][] all = new float[count][][];
    pool.each(count, (k, worker) -> all[k] = read((int) Math.round(k * spacing)));
    int[] live =
        IntStream.range(0, count)
            .filter(k -> PlaneOperations.statistics(all[k]).count() > 0)
            .toArray();
    times = Arrays.stream(live).map(k -> (int) Math.round(k * spacing)).toArray();
    frames = Arrays.stream(live).mapToObj(k -> all[k]).toArray(float[][][]::new);
  }

  private float[][] read(int time) {
    float[][] frame = PlaneOperations.readBinned(image, groups.moved(first, time), bin, flaws);
    RunLengthMask.Builder padding = new RunLengthMask.Builder(frame[0].length, frame.length);
    for (int side = 0; side < 2; side++) {
      for (int y = 0; y < frame.length; y++) {
        markRun(frame, side * (frame[0].length - 1), y, 1 - 2 * side, 0, padding);
      }
      for (int x = 0; x < frame[0].length; x++) {
        markRun(frame, x, side * (frame.length - 1), 0, 1 - 2 * side, padding);
      }
    }
    // The pixels next to padding may be mixed with it.
    RunLengthMask hidden = StencilShape.disc(1).dilate(padding.build());
    float least = image.holdsIntegers() ? 0.5f : Float.MIN_NORMAL;
    for (int y = 0; y < frame.length; y++) {
      float[] row = frame[y];
      for (int x = 0; x < row.length; x++) {
        row[x] =
            row[x] >= least || (row[x] >= 0 && image.holdsIntegers())
                ? (float) Math.log(Math.max(row[x], least))
                : Float.NaN;
      }
    }
    PlaneOperations.blank(hidden, frame, 0);
    return frame;
  }

  /** Marks the run of one value that leads from a pixel of the border inwards, if it is padding. */
  private static void markRun(
      float[][] frame, int x, int y, int dx, int dy, RunLengthMask.Builder padding) {
    int most = dx == 0 ? frame.length : frame[0].length;
    int length = 1;
    while (length < most && frame[y + length * dy][x + length * dx] == frame[y][x]) {
      length++;
    }
    for (int k = 0;
        k < length && (length >= most / 2 || (length >= PADDING && frame[y][x] == 0));
        k++) {
      padding.add(y + k * dy, x + k * dx, x + k * dx + 1);
    }
  }

  /**
   * Returns the planes in which a shadow lies.
   *
   * @param span the first of the sampled frames that show it, and the one after the last
   */
  int[] planesOf(int[] span, RunLengthMask shadow, float[][] field) {
    int from = span[0] == 0 ? 0 : sharpestChange(span[0], 1, shadow, field);
    int to =
        span[1] == times.length
            ? groups.sequenceLength
            : sharpestChange(span[1], -1, shadow, field);
    return PlaneGroups.joined(
        IntStream.range(from, to)
            .mapToObj(time -> groups.moved(first, time))
            .toArray(int[][]::new));
  }

  /** Returns the time near a sampled frame at which a shadow appears or, for -1, has gone. */
  private int sharpestChange(int sampled, int sign, RunLengthMask shadow, float[][] field) {
    int from = times[Math.max(0, sampled - 2)];
    int to = times[Math.min(times.length - 1, sampled + 1)];
    int best = times[sampled];
    double most = 0;
    double before = depth(from, shadow, field);
    for (int time = from + 1; time <= to; time++) {
      double now = depth(time, shadow, field);
      if (sign * (now - before) > most) {
        most = sign * (now - before);
        best = time;
      }
      before = now;
    }
    return best;
  }

  /** Returns the covariance of a frame's logarithm with the field, over a shadow. */
  private double depth(int time, RunLengthMask shadow, float[][] field) {
    PixelBox box = PixelBox.around(shadow);
    int left = box.start[0];
    int top = box.start[1];
    float[][] part =
        PlaneOperations.bin(
            image.read(
                groups.moved(first, time),
                left * bin,
                top * bin,
                box.end(0) * bin,
                box.end(1) * bin),
            bin);
    double mean = PlaneOperations.mean(shadow, (x, y) -> field[y][x]);
    return PlaneOperations.mean(
        shadow,
        (x, y) ->
            part[y - top][x - left] > 0
                ? (field[y][x] - mean) * Math.log(part[y - top][x - left])
                : Double.NaN);
  }
}
