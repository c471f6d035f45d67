package lacuna.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.region.MaskedImage;
import lacuna.region.PiecewiseSolve;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverSettings;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.auto.NoiseCurve;
import lacuna.solver.biharmonic.BiharmonicSolver;

/**
 * The masked pixels that a sensor has clipped. Each is known to be at least as bright as the
 * clipping level, so their fill is an obstacle problem: the level is a floor under the solution.
 *
 * <p>For a method whose fill never exceeds its rim, such as TV, the solution is the level itself.
 * For the others the biharmonic obstacle problem is solved in each plane, by an active-set method:
 * pixels at the edge of the clipped area that fall below the level are fixed at it, and the rest is
 * solved again. That result is a floor for the learning methods too, because they have seen no
 * pixel above the level and so tend to fall short.
 */
final class ClippedPixels {
  private static final int ROUNDS = 3;

  /**
   * A steep rim may belong to a flat top as well as to a high peak. So the rise above the level is
   * limited, smoothly, to this share of the range below it.
   */
  private static final double HIGHEST_RISE = 0.75;

  /** On simulated and real peaks, the error is about this share of the estimated rise. */
  private static final double RELATIVE_ERROR = 0.7;

  private final double[] levels;
  private final List<ImageVolume> planes = new ArrayList<>();

  /** The clipped pixels of each plane that has any, by the plane's index in the image. */
  private final Map<Integer, RunLengthMask> clipped = new HashMap<>();

  /** Finds the clipped pixels of an image that has not been filled yet. */
  ClippedPixels(MaskedImage image, double[] levels) {
    if (levels.length > 1 && levels.length != image.size('C')) {
      throw new RefusedInputException(
          "Give one clipping level for the image, or one for each of "
              + image.size('C')
              + " channels.");
    }
    this.levels = levels;
    if (levels.length > 0) {
      image.volumes("", false).forEach(this::find);
    }
  }

  private double level(ImageVolume plane) {
    return levels[levels.length == 1 ? 0 : plane.imageChannel(0)];
  }

  private void find(ImageVolume plane) {
    MissingPixels gaps = MissingPixels.of(plane);
    double[] stored = gaps.read()[0];
    RunLengthMask own = gaps.where(slot -> stored[slot] >= level(plane)).targets();
    if (!own.isEmpty()) {
      planes.add(plane);
      clipped.put(plane.firstPlane(0), own);
    }
  }

  /** Returns the pixels that are to be filled in a plane and were not clipped. */
  RunLengthMask unclipped(ImageVolume plane) {
    RunLengthMask own = clipped.get(plane.firstPlane(0));
    return own == null ? plane.wanted(0) : plane.wanted(0).minus(own);
  }

  private RunLengthMask in(ImageVolume plane) {
    return Objects.requireNonNull(clipped.get(plane.firstPlane(0)));
  }

  /** Raises the filled pixels to the solution of the obstacle problem, and gives them its error. */
  void continueSlopes(ErrorMap errors, RunContext run) {
    for (ImageVolume plane : planes) {
      if (plane.missing(0).isAll()) {
        continue;
      }
      double level = level(plane);
      double limit = HIGHEST_RISE * Math.max(Double.MIN_NORMAL, level - plane.inliers(0).low());
      MissingPixels gaps = MissingPixels.of(plane);
      double[] surface = solve(plane, gaps, run);
      double[][] values = gaps.read();
      double[][] deviations = gaps.read(errors.of(plane));
      double noise = new NoiseCurve(Collections.singletonList(plane), 0).at(level);
      for (int slot : gaps.slotsOf(in(plane))) {
        double rise =
            Math.max(
                0,
                Math.max(
                    values[0][slot] - level, limit * Math.tanh((surface[slot] - level) / limit)));
        values[0][slot] = level + rise;
        deviations[0][slot] = Math.sqrt(noise + Math.pow(RELATIVE_ERROR * rise, 2));
      }
      gaps.write(values, plane.access());
      gaps.write(deviations, errors.of(plane));
    }
  }

  private double[] solve(ImageVolume plane, MissingPixels gaps, RunContext run) {
    double level = level(plane);
    double[][] surface = new double[1][gaps.count()];
    Arrays.fill(surface[0], level);
    RunLengthMask free = in(plane);
    for (int round = 0; round < ROUNDS; round++) {
      RunLengthMask fixed = in(plane).minus(free);
      RunLengthMask unsolved = free;
      MaskedVolume problem =
          new DerivedVolume(gaps.into(surface), c -> unsolved, c -> plane.missing(0).minus(fixed)) {
            @Override
            public Access access() {
              return fixing(base.access(), fixed, level);
            }
          };
      PiecewiseSolve.solve(
          problem, new BiharmonicSolver(SolverSettings.defaults()), RunContext.quiet(run.pool()));
      RunLengthMask edge = StencilShape.diamond(2, 1).dilate(free.complement());
      free = free.minus(gaps.where(slot -> surface[0][slot] < level).targets().intersect(edge));
    }
    return surface[0];
  }

  /** Returns an access that reads some pixels as a level. */
  private static MaskedVolume.Access fixing(
      MaskedVolume.Access image, RunLengthMask fixed, double level) {
    return new MaskedVolume.Access() {
      @Override
      public void read(int channel, int row, int x, int length, double[] target) {
        image.read(channel, row, x, length, target);
        for (int run = fixed.seek(row, x); fixed.startsBefore(run, row, x + length); run++) {
          Arrays.fill(
              target,
              Math.max(0, fixed.start(run) - x),
              Math.min(length, fixed.end(run) - x),
              level);
        }
      }

      @Override
      public void write(int channel, int row, int x, int length, double[] source) {
        image.write(channel, row, x, length, source);
      }
    };
  }

  /** Raises every clipped pixel that lies below its level to it, and says so in the result. */
  void enforce(FillResult result) {
    for (ImageVolume plane : planes) {
      MissingPixels gaps = MissingPixels.of(plane);
      double[][] values = gaps.read();
      for (int slot : gaps.slotsOf(in(plane))) {
        values[0][slot] = Math.max(level(plane), values[0][slot]);
      }
      gaps.write(values, plane.access());
    }
    if (!planes.isEmpty()) {
      result.notes.add(
          "Saturated pixels were filled at or above the clipping level. How far above it they lay is extrapolated from their surroundings.");
    }
  }
}
