package lacuna.detect.dust;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import lacuna.core.OrderStatistics;
import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.detect.PlaneOperations;
import lacuna.detect.dust.SceneDrift.FramePair;

/**
 * The shadows that stay in a film, as the logarithm of their transmission.
 *
 * <p>If the scene drifts, two frames show one point of it through two places of the sensor, and
 * their ratio is that of the transmissions (Kuhn, Lin and Loranz 1991, PASP 103, 1097). Otherwise
 * the scene is taken to be a sparse residual over a fixed flat field, as in BaSiC (Peng et al.
 * 2017, Nature Communications 8, 14836), and the median of the frames stands for that field.
 */
final class FlatFieldEstimate {
  /** A fainter shadow is no defect. */
  private static final double FAINTEST = 0.02;

  /** A shadow is somewhere deeper than so many standard deviations of the estimate. */
  private static final double SIGNIFICANCE = 5;

  /** Without a drift, a pixel whose values spread this many times more than most is not steady. */
  private static final double UNSTEADY = 3.5;

  private static final int SWEEPS = 5;

  /** The pairs of frames in the first look at all pixels. */
  private static final int FIRST_PAIRS = 32;

  /** The logarithm of the transmission. It is 0 outside the shadows. */
  final float[][] field;

  RunLengthMask shadows;

  /** Without a drift, the share of the pixels that are not steady. */
  double movingShare;

  /**
   * The separate shadows and, for each, the first frame that shows it and the one after the last.
   */
  final List<RunLengthMask> parts;

  final List<int[]> spans = new ArrayList<>();

  /** The frames that are taken to show the shadow that is being estimated. */
  private int[] span;

  private double fieldNoise;
  private PlaneFunction lighting = (x, y) -> 0;

  /** The interquartile range of the estimates that each pixel got. */
  private final float[][] scatter;

  private double usualScatter;

  private final float[][][] frames;
  private final List<FramePair> pairs;
  private final boolean drifts;
  private final double level;
  private final int width;
  private final int height;

  /**
   * Estimates from the logarithms of some frames.
   *
   * @param registered pairs of the frames, or none if the scene does not drift
   */
  FlatFieldEstimate(float[][][] frames, List<FramePair> registered, WorkerPool pool) {
    span = new int[] {0, frames.length};
    this.frames = frames.clone();
    width = frames[0][0].length;
    height = frames[0].length;
    level = PlaneOperations.statistics(frames[0]).median();
    drifts = !registered.isEmpty();
    pairs = new ArrayList<>(registered);
    for (int t = 0; !drifts && t < frames.length; t++) {
      pairs.add(new FramePair(t, t, 0, 0));
      pairs.get(t).offset = PlaneOperations.statistics(frames[t]).median();
    }
    field = new float[height][width];
    scatter = new float[height][width];
    shadows = new RunLengthMask.Builder(width, height).build();
    float[][] error = new float[height][width];
    estimate(error, pool);
    if (drifts && !shadows.isEmpty()) {
      // Until the shadows are known, they make their surroundings seem bright.
      estimate(error, pool);
    }
    parts = StencilShape.components(shadows);
    for (RunLengthMask shadow : parts) {
      span = drifts ? spanOf(shadow) : span;
      for (int sweep = 0; sweep < SWEEPS && span[1] - span[0] < frames.length; sweep++) {
        relax(shadow, error);
      }
      spans.add(span);
      span = new int[] {0, frames.length};
    }
    denoise(error);
  }

  /** Returns the frames that show a shadow, since dust may land or leave during a film. */
  private int[] spanOf(RunLengthMask shadow) {
    double[] depths = new double[frames.length];
    for (int t = 0; t < depths.length; t++) {
      span = new int[] {0, frames.length};
      OrderStatistics seen = new OrderStatistics();
      for (FramePair pair : pairs) {
        if (pair.first == t) {
          seen.add(
              PlaneOperations.mean(
                  shadow, (x, y) -> field[y][x] * (estimate(pair, x, y) - lighting.at(x, y))));
        }
      }
      depths[t] = seen.median();
    }
    double full = PlaneOperations.over(0, depths.length, t -> depths[t]).at(0.75);
    int[] best =
        PlaneOperations.bestStretch(
            0, depths.length, t -> Double.isNaN(depths[t]) ? 0 : depths[t] / full - 0.5);
    double noise =
        PlaneOperations.over(best[0], best[1], t -> Math.abs(depths[t] / full - 1)).at(0.68);
    // Frames are left out only if they lack the shadow beyond doubt.
    IntBinaryOperator lacking =
        (from, to) ->
            (1 - PlaneOperations.over(from, to, t -> depths[t] / full).median())
                        * Math.sqrt(to - from)
                    > 4 * noise
                ? 1
                : 0;
    return new int[] {
      lacking.applyAsInt(0, best[0]) > 0 ? best[0] : 0,
      lacking.applyAsInt(best[1], depths.length) > 0 ? best[1] : depths.length
    };
  }

  /**
   * Returns a shadow's greatest depth over the least that counts. Every shadow has reached that.
   */
  double evidence(RunLengthMask shadow) {
    double power = PlaneOperations.mean(shadow, (x, y) -> field[y][x] * field[y][x]);
    return 1 + Math.sqrt(power) / Math.max(FAINTEST, SIGNIFICANCE * fieldNoise);
  }

  /** Looks at all pixels, outlines the shadows, and solves for the field within them. */
  private void estimate(float[][] error, WorkerPool pool) {
    float[][] first = new float[height][width];
    int stride = pairs.size() > FIRST_PAIRS ? pairs.size() / FIRST_PAIRS | 1 : 1;
    pool.each(
        height,
        (y, worker) -> {
          for (int x = 0; x < width; x++) {
            WeightedSample estimates = estimates(x, y, stride);
            boolean few =
                estimates.effectiveCount() < 3 || 4 * stride * estimates.count() < pairs.size();
            first[y][x] = few ? Float.NaN : (float) centre(estimates);
            scatter[y][x] = (float) (estimates.at(0.75) - estimates.at(0.25));
            error[y][x] = scatter[y][x] / (float) Math.sqrt(estimates.effectiveCount());
          }
        });
    usualScatter = Math.max(FAINTEST / 4, PlaneOperations.statistics(scatter).median());
    RunLengthMask unsteady = drifts ? shadows.minus(shadows) : hideUnsteady(first);
    shadows = outline(first, error, illumination(first, shadows));
    lighting = illumination(first, shadows);
    shadows = outline(first, error, lighting);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        field[y][x] = shadows.contains(y, x) ? field[y][x] : 0;
      }
    }
    for (int sweep = 0; sweep < (drifts ? SWEEPS : 1); sweep++) {
      pool.checkpoint();
      relax(shadows, error);
    }
    if (!drifts) {
      RunLengthMask.Builder lasting = new RunLengthMask.Builder(width, height);
      StencilShape.components(shadows).stream()
          .filter(shadow -> lasts(shadow, lighting) && !jiggles(shadow, unsteady))
          .forEach(lasting::add);
      shadows = lasting.build();
    }
  }

  /** Puts NaN where things linger and move about, and returns those pixels. */
  private RunLengthMask hideUnsteady(float[][] first) {
    double most = UNSTEADY * PlaneOperations.statistics(scatter).at(0.25);
    RunLengthMask unsteady =
        PlaneOperations.mask(width, height, (x, y) -> scatter[y][x] > Math.max(most, FAINTEST));
    PlaneOperations.blank(unsteady, first, 0);
    movingShare = unsteady.pixels() / ((double) width * height);
    return unsteady;
  }

  /** Returns whether a shadow is the middle of something that stays in place but trembles. */
  private static boolean jiggles(RunLengthMask shadow, RunLengthMask unsteady) {
    RunLengthMask near = StencilShape.disc(1).dilate(shadow);
    return 2 * near.intersect(unsteady).pixels() > near.pixels();
  }

  /** Returns whether a shadow dims even the brightest frames, as things that only linger do not. */
  private boolean lasts(RunLengthMask shadow, PlaneFunction illumination) {
    PlaneFunction brightest =
        (x, y) ->
            PlaneOperations.over(0, frames.length, t -> frames[t][y][x] - pairs.get(t).offset)
                    .at(0.95)
                - illumination.at(x, y);
    double around =
        PlaneOperations.mean(StencilShape.disc(6).dilate(shadow).minus(shadow), brightest);
    return PlaneOperations.mean(shadow, (x, y) -> field[y][x] * (brightest.at(x, y) - around))
        > 0.5 * PlaneOperations.mean(shadow, (x, y) -> field[y][x] * field[y][x]);
  }

  /** Returns what each pair of frames says of a pixel, given the field as it stands elsewhere. */
  private WeightedSample estimates(int x, int y, int stride) {
    WeightedSample estimates = new WeightedSample(pairs.size());
    for (int i = 0; i < pairs.size(); i += stride) {
      FramePair pair = pairs.get(i);
      if (pair.first >= span[0] && pair.first < span[1]) {
        double own = frames[pair.first][y][x];
        double estimate = estimate(pair, x, y);
        // The logarithm of a dark pixel is noisy.
        estimates.add(estimate, drifts ? Math.exp(2 * (own - level) - estimate - pair.offset) : 1);
      }
    }
    return estimates;
  }

  private double estimate(FramePair pair, int x, int y) {
    double scene =
        drifts ? PlaneOperations.sample(frames[pair.second], x + pair.dx, y + pair.dy) : 0;
    if (drifts && pair.second >= span[0] && pair.second < span[1]) {
      scene -= PlaneOperations.sample(field, x + pair.dx, y + pair.dy);
    }
    return frames[pair.first][y][x] - scene - pair.offset;
  }

  private double centre(WeightedSample estimates) {
    return drifts ? estimates.meanFrom(0.3) : estimates.mode();
  }

  /** Returns the median over a third of the field of view, which leaves out vignetting. */
  private PlaneFunction illumination(float[][] first, RunLengthMask without) {
    int cell = Math.max(4, Math.max(width, height) / 18);
    int stride = 1 + cell / 5;
    float[][] medians =
        PlaneOperations.tabulate(
            (width + cell - 1) / cell,
            (height + cell - 1) / cell,
            (i, j) -> {
              OrderStatistics around = new OrderStatistics();
              for (int y = Math.max(0, (j - 3) * cell);
                  y < Math.min(height, (j + 4) * cell);
                  y += stride) {
                for (int x = Math.max(0, (i - 3) * cell);
                    x < Math.min(width, (i + 4) * cell);
                    x += stride) {
                  around.add(without.contains(y, x) ? Double.NaN : first[y][x]);
                }
              }
              return around.median();
            });
    return (x, y) -> PlaneOperations.unbinned(medians, cell, x, y);
  }

  /** Returns the shadows with their soft edges, by two thresholds. */
  private RunLengthMask outline(float[][] first, float[][] error, PlaneFunction illumination) {
    float[][] raw =
        PlaneOperations.tabulate(width, height, (x, y) -> illumination.at(x, y) - first[y][x]);
    return outline(raw, error, 1).union(outline(raw, error, 3));
  }

  /** Returns the shadows that show after smoothing over a radius. */
  private RunLengthMask outline(float[][] raw, float[][] error, int radius) {
    float[][] smooth = PlaneOperations.smooth(raw, radius);
    float[][] depth =
        PlaneOperations.tabulate(
            width, height, (x, y) -> Double.isNaN(raw[y][x]) ? Double.NaN : smooth[y][x]);
    float[][] errors = PlaneOperations.smooth(error, radius);
    OrderStatistics all = PlaneOperations.statistics(depth);
    // The side that is brighter than the illumination holds no shadows, and so shows the noise.
    double noise = Math.max(all.median() - all.at(0.16), (all.median() - all.at(0.025)) / 2);
    fieldNoise = noise;
    RunLengthMask seeds =
        PlaneOperations.mask(
            width,
            height,
            (x, y) ->
                depth[y][x]
                    > Math.max(
                        FAINTEST, SIGNIFICANCE * Math.max(noise, errors[y][x] / (radius + 1))));
    RunLengthMask faint =
        PlaneOperations.mask(
            width, height, (x, y) -> depth[y][x] > Math.max(FAINTEST / 3 * radius, 2 * noise));
    // An opening cuts off the specks of noise that touch a shadow.
    RunLengthMask solid =
        StencilShape.disc(1).dilate(PlaneOperations.eroded(faint, 1)).union(seeds);
    return StencilShape.disc(1).dilate(PlaneOperations.seeded(solid, seeds));
  }

  /** Makes one Gauss–Seidel sweep over some shadows, with all pairs. */
  private void relax(RunLengthMask pixels, float[][] error) {
    for (int run = 0; run < pixels.count(); run++) {
      int y = pixels.row(run);
      for (int x = pixels.start(run); x < pixels.end(run); x++) {
        WeightedSample estimates = estimates(x, y, 1);
        double mean = centre(estimates) - lighting.at(x, y);
        field[y][x] = Double.isNaN(mean) ? 0 : (float) mean;
        scatter[y][x] = (float) (estimates.at(0.75) - estimates.at(0.25));
        error[y][x] =
            scatter[y][x] / (float) Math.sqrt(Math.min(frames.length, estimates.effectiveCount()));
      }
    }
  }

  /**
   * Returns whether a shadow is surely no part of the scene. The scene around it must drift with
   * the rest. And it must be the same in all frames, or hide the scene altogether: a specimen that
   * the stage follows stays in place too, but it changes.
   */
  boolean isCertain(RunLengthMask shadow) {
    RunLengthMask around = StencilShape.disc(6).dilate(shadow).minus(shadow);
    double change = PlaneOperations.mean(around, this::change);
    double unexplained = PlaneOperations.mean(around, (x, y) -> scatter[y][x]);
    PlaneFunction depth = (x, y) -> Math.max(0, -field[y][x]);
    // The logarithm magnifies the noise of what is dimmed.
    double unsteadiness =
        PlaneOperations.mean(
                shadow,
                (x, y) ->
                    depth.at(x, y) * Math.exp(field[y][x]) * Math.min(scatter[y][x], change(x, y)))
            / PlaneOperations.mean(shadow, depth);
    return drifts
        && unexplained < Math.max(1.6 * change, FAINTEST / 4)
        && unsteadiness < 2 * Math.max(usualScatter, Math.min(unexplained, 2 * usualScatter));
  }

  /** Returns the interquartile range of a pixel over the frames. */
  private double change(int x, int y) {
    OrderStatistics seen = PlaneOperations.over(0, frames.length, t -> frames[t][y][x]);
    return seen.at(0.75) - seen.at(0.25);
  }

  /** Smooths the field where its detail is no larger than its error, by a local Wiener filter. */
  private void denoise(float[][] error) {
    float[][] smooth = PlaneOperations.smooth(field, 1);
    float[][] power =
        PlaneOperations.smooth(
            PlaneOperations.tabulate(
                width, height, (x, y) -> Math.pow(field[y][x] - smooth[y][x], 2)),
            1);
    for (int run = 0; run < shadows.count(); run++) {
      int y = shadows.row(run);
      for (int x = shadows.start(run); x < shadows.end(run); x++) {
        float kept = 1 - 0.5f * error[y][x] * error[y][x] / power[y][x];
        field[y][x] = smooth[y][x] + (kept > 0 ? kept : 0) * (field[y][x] - smooth[y][x]);
      }
    }
  }
}
