package lacuna.detect.dust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.core.ArrayShape;
import lacuna.core.CounterRandom;
import lacuna.core.Fft;
import lacuna.core.WorkerPool;
import lacuna.detect.PlaneOperations;

/**
 * The translation of a scene through the frames of a film. It is found from frame to frame by cross
 * correlation, and refined for each pair of frames by least absolute differences.
 */
final class SceneDrift {
  /** The side of the box in which thumbnails are correlated. */
  private static final int BOX = 128;

  /** The points at which frames are compared, as shares of the width and the height. */
  private static final int SAMPLES = 1000;

  private static final double[] PLACES =
      IntStream.range(0, 2 * SAMPLES).mapToDouble(i -> CounterRandom.uniform(1, i)).toArray();

  /** The least shift, in pixels, at which two frames show what lies under a speck. */
  private static final double LEAST_SHIFT = 3;

  /** Two frames: what the first shows at (x, y), the second shows at (x + dx, y + dy). */
  static final class FramePair {
    final int first;
    final int second;
    double dx;
    double dy;

    /** The median of the first frame less the second, and the mean distance from it. */
    double offset;

    double misfit;

    FramePair(int first, int second, double dx, double dy) {
      this.first = first;
      this.second = second;
      this.dx = dx;
      this.dy = dy;
    }
  }

  private final float[][][] frames;
  private final int width;
  private final int height;
  private final int bin;
  private final float[][][] thumbnails;

  SceneDrift(float[][][] frames) {
    this.frames = frames.clone();
    width = frames[0][0].length;
    height = frames[0].length;
    bin = (Math.max(width, height) + BOX - 1) / BOX;
    thumbnails = new float[frames.length][][];
    Arrays.setAll(thumbnails, t -> PlaneOperations.bin(frames[t], bin));
  }

  /** Returns pairs of frames that overlap at many shifts, or none if the scene does not drift. */
  List<FramePair> pairs(WorkerPool pool) {
    double[][] position = positions(pool);
    List<FramePair> tried = new ArrayList<>();
    for (int t = 0; t < frames.length; t++) {
      for (int k = 0; k < 4; k++) {
        double reach = Math.min(width, height) / (k < 2 ? 3.0 + t % 3 / 2.0 : 5.0 + t % 4);
        int u = partner(position, t, k % 2 == 0 ? 1 : -1, reach, k < 2 ? 1 : 0.6);
        double dx = position[u][0] - position[t][0];
        double dy = position[u][1] - position[t][1];
        if (Math.hypot(dx, dy) >= LEAST_SHIFT) {
          tried.add(new FramePair(t, u, dx, dy));
        }
      }
    }
    boolean[] good = new boolean[tried.size()];
    pool.each(good.length, (i, worker) -> good[i] = explainsChange(refine(tried.get(i), 1)));
    List<FramePair> pairs = new ArrayList<>();
    for (int i = 0; i < good.length; i++) {
      if (good[i]) {
        pairs.add(tried.get(i));
      }
    }
    return pairs.size() >= 4 && 2 * pairs.size() > good.length ? pairs : new ArrayList<>();
  }

  /** Returns the farthest frame within a reach, and within a share of the film that is left. */
  private int partner(double[][] position, int t, int step, double reach, double share) {
    int most = (int) Math.ceil(share * (step > 0 ? frames.length - 1 - t : t));
    int u = t;
    for (int lag = 1; lag <= most; lag++) {
      double[] there = position[t + lag * step];
      if (lag > 1 && Math.hypot(there[0] - position[t][0], there[1] - position[t][1]) > reach) {
        break;
      }
      u = t + lag * step;
    }
    return u;
  }

  private double[][] positions(WorkerPool pool) {
    Fft fft = new Fft(new ArrayShape(BOX, BOX));
    double[][] position = new double[frames.length][2];
    double[][] before = spectrum(thumbnails[0], fft);
    for (int t = 1; t < frames.length; t++) {
      pool.checkpoint();
      double[][] now = spectrum(thumbnails[t], fft);
      int peak = correlationPeak(before, now, fft);
      FramePair step =
          refine(new FramePair(t - 1, t, bin * signed(peak % BOX), bin * signed(peak / BOX)), bin);
      position[t][0] = position[t - 1][0] + step.dx;
      position[t][1] = position[t - 1][1] + step.dy;
      before = now;
    }
    return position;
  }

  private static int signed(int index) {
    return index > BOX / 2 ? index - BOX : index;
  }

  /** Transforms a thumbnail, less its slow changes, which uneven illumination would dominate. */
  private static double[][] spectrum(float[][] thumbnail, Fft fft) {
    float[][] slow = PlaneOperations.smooth(thumbnail, BOX / 16);
    double[][] spectrum = new double[2][BOX * BOX];
    for (int y = 0; y < thumbnail.length; y++) {
      for (int x = 0; x < thumbnail[y].length; x++) {
        double detail = thumbnail[y][x] - slow[y][x];
        spectrum[0][y * BOX + x] = Double.isNaN(detail) ? 0 : detail;
      }
    }
    fft.transform(spectrum[0], spectrum[1]);
    return spectrum;
  }

  private static int correlationPeak(double[][] a, double[][] b, Fft fft) {
    double[] re = new double[BOX * BOX];
    double[] im = new double[BOX * BOX];
    Arrays.setAll(re, i -> a[0][i] * b[0][i] + a[1][i] * b[1][i]);
    Arrays.setAll(im, i -> a[1][i] * b[0][i] - a[0][i] * b[1][i]);
    fft.transform(re, im);
    int peak = 0;
    for (int i = 1; i < re.length; i++) {
      peak = re[i] > re[peak] ? i : peak;
    }
    return peak;
  }

  /** Descends by a pattern search, whose step is halved down to an eighth of a pixel. */
  private FramePair refine(FramePair pair, double firstStep) {
    float[][] a = frames[pair.first];
    float[][] b = frames[pair.second];
    pair.offset =
        PlaneOperations.statistics(new float[][] {differences(a, b, pair.dx, pair.dy)}).median();
    pair.misfit = misfit(differences(a, b, pair.dx, pair.dy), pair.offset);
    int moves = 0;
    for (double step = firstStep; step >= 0.125; ) {
      double before = pair.misfit;
      for (int k = 0; k < 4; k++) {
        double dx = pair.dx + (k == 0 ? step : k == 1 ? -step : 0);
        double dy = pair.dy + (k == 2 ? step : k == 3 ? -step : 0);
        double misfit = misfit(differences(a, b, dx, dy), pair.offset);
        if (misfit < pair.misfit) {
          pair.misfit = misfit;
          pair.dx = dx;
          pair.dy = dy;
        }
      }
      step = pair.misfit < before && moves++ < 12 ? step : step / 2;
    }
    pair.offset =
        PlaneOperations.statistics(new float[][] {differences(a, b, pair.dx, pair.dy)}).median();
    return pair;
  }

  /** Returns whether a shift removes most of the change between two frames. */
  private boolean explainsChange(FramePair pair) {
    float[][] a = PlaneOperations.smooth(thumbnails[pair.first], 1);
    float[][] b = PlaneOperations.smooth(thumbnails[pair.second], 1);
    return Math.hypot(pair.dx, pair.dy) >= LEAST_SHIFT
        && misfit(differences(a, b, pair.dx / bin, pair.dy / bin), pair.offset)
            < 0.6 * misfit(differences(a, b, 0, 0), pair.offset);
  }

  /** Samples between the pixels, so that no shift gains from smoothing the noise. */
  private static float[] differences(float[][] a, float[][] b, double dx, double dy) {
    float[] differences = new float[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      double x = PLACES[2 * i] * (a[0].length - 1);
      double y = PLACES[2 * i + 1] * (a.length - 1);
      differences[i] =
          (float) (PlaneOperations.sample(a, x, y) - PlaneOperations.sample(b, x + dx, y + dy));
    }
    return differences;
  }

  private static double misfit(float[] differences, double offset) {
    double sum = 0;
    int count = 0;
    for (double difference : differences) {
      if (!Double.isNaN(difference)) {
        sum += Math.abs(difference - offset);
        count++;
      }
    }
    return sum / count;
  }
}
