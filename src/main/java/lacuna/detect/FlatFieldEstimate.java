package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.detect.SceneDrift.FramePair;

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

  private static final int SWEEPS = 5;

  /** The pairs of frames in the first look at all pixels. */
  private static final int FIRST_PAIRS = 32;

  /** The logarithm of the transmission. It is 0 outside the shadows. */
  final double[][] field;

  RunLengthMask shadows;

  /** The interquartile range of the estimates that each pixel got. */
  private final double[][] scatter;

  private double usualScatter;

  private final double[][][] frames;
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
  FlatFieldEstimate(
      double[][][] frames, List<FramePair> registered, double threshold, WorkerPool pool) {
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
    field = new double[height][width];
    scatter = new double[height][width];
    shadows = new RunLengthMask.Builder(width, height).build();
    double[][] error = new double[height][width];
    estimate(error, threshold, pool);
    if (drifts && !shadows.isEmpty()) {
      // Until the shadows are known, they make their surroundings seem bright.
      estimate(error, threshold, pool);
    }
    denoise(error);
  }

  /** Looks at all pixels, outlines the shadows, and solves for the field within them. */
  private void estimate(double[][] error, double threshold, WorkerPool pool) {
    double[][] first = new double[height][width];
    int stride = pairs.size() > FIRST_PAIRS ? pairs.size() / FIRST_PAIRS | 1 : 1;
    pool.each(
        height,
        (y, worker) -> {
          for (int x = 0; x < width; x++) {
            WeightedSample estimates = estimates(x, y, stride);
            boolean few =
                estimates.effectiveCount() < 3 || 4 * stride * estimates.count() < pairs.size();
            first[y][x] = few ? Double.NaN : centre(estimates);
            scatter[y][x] = estimates.at(0.75) - estimates.at(0.25);
            error[y][x] = scatter[y][x] / Math.sqrt(estimates.effectiveCount());
          }
        });
    usualScatter = Math.max(FAINTEST / 4, PlaneOperations.statistics(scatter).median());
    shadows = outline(first, error, illumination(first, shadows), threshold);
    PlaneFunction illumination = illumination(first, shadows);
    shadows = outline(first, error, illumination, threshold);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        field[y][x] = shadows.contains(y, x) ? field[y][x] : 0;
      }
    }
    for (int sweep = 0; sweep < (drifts ? SWEEPS : 1); sweep++) {
      pool.checkpoint();
      relax(illumination, error);
    }
    if (!drifts) {
      RunLengthMask.Builder lasting = new RunLengthMask.Builder(width, height);
      StencilShape.components(shadows).stream()
          .filter(shadow -> lasts(shadow, illumination))
          .forEach(lasting::add);
      shadows = lasting.build();
    }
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
      double scene =
          drifts
              ? PlaneOperations.sample(frames[pair.second], x + pair.dx, y + pair.dy)
                  - PlaneOperations.sample(field, x + pair.dx, y + pair.dy)
              : 0;
      double own = frames[pair.first][y][x];
      // The logarithm of a dark pixel is noisy.
      estimates.add(own - scene - pair.offset, drifts ? Math.exp(own + scene - 2 * level) : 1);
    }
    return estimates;
  }

  private double centre(WeightedSample estimates) {
    return drifts ? estimates.meanFrom(0.3) : estimates.mode();
  }

  /** Returns the median over a third of the field of view, which leaves out vignetting. */
  private PlaneFunction illumination(double[][] first, RunLengthMask without) {
    int cell = Math.max(4, Math.max(width, height) / 18);
    int stride = 1 + cell / 5;
    double[][] medians =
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
    return PlaneOperations.unbinned(medians, cell);
  }

  /** Returns the shadows with their soft edges, by two thresholds. */
  private RunLengthMask outline(
      double[][] first, double[][] error, PlaneFunction illumination, double threshold) {
    double[][] raw =
        PlaneOperations.tabulate(width, height, (x, y) -> illumination.at(x, y) - first[y][x]);
    return outline(raw, error, 1, threshold).union(outline(raw, error, 3, threshold));
  }

  /** Returns the shadows that show after smoothing over a radius. */
  private RunLengthMask outline(double[][] raw, double[][] error, int radius, double threshold) {
    double[][] smooth = PlaneOperations.smooth(raw, radius);
    double[][] depth =
        PlaneOperations.tabulate(
            width, height, (x, y) -> Double.isNaN(raw[y][x]) ? Double.NaN : smooth[y][x]);
    double[][] errors = PlaneOperations.smooth(error, radius);
    OrderStatistics all = PlaneOperations.statistics(depth);
    // The side that is brighter than the illumination holds no shadows, and so shows the noise.
    double noise = Math.max(all.median() - all.at(0.16), (all.median() - all.at(0.025)) / 2);
    RunLengthMask seeds =
        PlaneOperations.mask(
            width,
            height,
            (x, y) ->
                depth[y][x]
                    > Math.max(
                        FAINTEST, 0.5 * threshold * Math.max(noise, errors[y][x] / (radius + 1))));
    RunLengthMask faint =
        PlaneOperations.mask(
            width, height, (x, y) -> depth[y][x] > Math.max(FAINTEST / 3 * radius, 2 * noise));
    // An opening cuts off the specks of noise that touch a shadow.
    RunLengthMask solid =
        StencilShape.disc(1).dilate(PlaneOperations.eroded(faint, 1)).union(seeds);
    return StencilShape.disc(1).dilate(PlaneOperations.seeded(solid, seeds));
  }

  /** Makes one Gauss–Seidel sweep over the shadows, with all pairs. */
  private void relax(PlaneFunction illumination, double[][] error) {
    for (int run = 0; run < shadows.count(); run++) {
      int y = shadows.row(run);
      for (int x = shadows.start(run); x < shadows.end(run); x++) {
        WeightedSample estimates = estimates(x, y, 1);
        double mean = centre(estimates) - illumination.at(x, y);
        field[y][x] = Double.isNaN(mean) ? 0 : mean;
        scatter[y][x] = estimates.at(0.75) - estimates.at(0.25);
        error[y][x] =
            scatter[y][x] / Math.sqrt(Math.min(frames.length, estimates.effectiveCount()));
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
  private void denoise(double[][] error) {
    double[][] smooth = PlaneOperations.smooth(field, 1);
    double[][] power =
        PlaneOperations.smooth(
            PlaneOperations.tabulate(
                width, height, (x, y) -> Math.pow(field[y][x] - smooth[y][x], 2)),
            1);
    for (int run = 0; run < shadows.count(); run++) {
      int y = shadows.row(run);
      for (int x = shadows.start(run); x < shadows.end(run); x++) {
        double kept = 1 - 0.5 * error[y][x] * error[y][x] / power[y][x];
        field[y][x] = smooth[y][x] + (kept > 0 ? kept : 0) * (field[y][x] - smooth[y][x]);
      }
    }
  }
}
