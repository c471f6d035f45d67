package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverSettings;
import lacuna.solver.biharmonic.BiharmonicSolver;
import lacuna.solver.candidate.VolumeSolver;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.harmonic.HarmonicSolver;
import org.jspecify.annotations.Nullable;

/**
 * Predicts the holes in a window of one frame from the frames before and after it.
 *
 * <p>The optical flow to each of those frames is estimated from the window's known pixels, and the
 * frame is warped onto the window. The warped frames are averaged where they have data, with more
 * weight for those that match the known pixels nearby. The average still differs a little from the
 * known pixels around a hole. That difference is interpolated into the hole and added, so that no
 * seam shows.
 */
final class HolePredictor {
  /** The number of estimates that it makes. */
  static final int ESTIMATES = 5;

  /** The index of the estimate that continues the slopes of the other frames' error on the rim. */
  static final int FOLLOWING_RIM = 3;

  /**
   * The distances of the frames that are used. The far ones serve only where a slow drift uncovers
   * a hole.
   */
  private static final int[] DISTANCES = {1, 2, 3, 4, 6, 8, 11, MotionFill.REACH};

  private static final int ALWAYS_TRIED = 4;

  /** A frame with so many times the error of the nearest adds nothing where that one has data. */
  private static final double HOPELESS = 4;

  private final Film film;
  private final DriftTrack track;
  private final VolumeSolver solver;
  private final RunContext run;
  private final int t;
  private final int z;
  private final PlaneWindow window;
  private final FrameView target;
  private final List<Source> sources = new ArrayList<>();

  HolePredictor(
      Film film,
      DriftTrack track,
      int t,
      int z,
      PlaneWindow window,
      VolumeSolver solver,
      RunContext run) {
    this.film = film;
    this.track = track;
    this.t = t;
    this.z = z;
    this.window = window;
    this.solver = solver;
    this.run = run;
    target = new FrameView(film.read(t, z, window), 0, 0);
  }

  /** Returns the estimates of each channel. */
  MotionEstimates[] predict() {
    Source[] last = new Source[2];
    boolean[] open = {true, true};
    for (int k = 0; k < DISTANCES.length && (k < ALWAYS_TRIED || isUncovered()); k++) {
      for (int side = 0; side < 2; side++) {
        int other = t + (2 * side - 1) * DISTANCES[k];
        open[side] &= other >= 0 && other < film.frames && track.areRelated(t, other);
        if (open[side] && !film.isBlank(other)) {
          run.pool().checkpoint();
          last[side] = new Source(other, last[side]);
          sources.add(last[side]);
          open[side] = last[side].error < HOPELESS * sources.get(0).error || isUncovered();
        }
      }
    }
    if (sources.size() > 1 && hasWideHole()) {
      alignInHoles();
    }
    MotionEstimates[] estimates = new MotionEstimates[film.channels];
    Arrays.setAll(estimates, this::estimate);
    return estimates;
  }

  /** Returns whether a noticeable share of the missing pixels is shown by fewer than two frames. */
  private boolean isUncovered() {
    int missing = 0;
    int uncovered = 0;
    for (int c = 0; c < film.channels; c++) {
      for (int i = 0; i < window.pixels(); i++) {
        if (target.plane.weights[c][i] == 0) {
          float shown = 0;
          for (Source source : sources) {
            shown += source.warped.weights[c][i];
          }
          missing++;
          uncovered += shown < 1.5 ? 1 : 0;
        }
      }
    }
    return uncovered > 0.05 * missing;
  }

  private boolean hasWideHole() {
    MaskedPlane coarse = target.plane.halve().halve().halve().halve();
    for (float[] weights : coarse.weights) {
      for (float weight : weights) {
        if (weight == 0) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Deep in a wide hole the flow is only interpolated from the rim. With the average standing in
   * for the missing pixels, the other frames are brought into line with each other there.
   */
  private void alignInHoles() {
    MaskedPlane completed = new MaskedPlane(window.width, window.height, film.channels);
    for (int c = 0; c < film.channels; c++) {
      MotionEstimates average = average(c);
      for (int i = 0; i < window.pixels(); i++) {
        boolean known = target.plane.weights[c][i] > 0;
        completed.values[c][i] = known ? target.plane.values[c][i] : average.values[0][i];
        completed.weights[c][i] = known ? 1 : average.coverage[i];
      }
    }
    FrameView reference = new FrameView(completed, 0, 0);
    sources.forEach(source -> source.align(reference, 2));
  }

  private MotionEstimates average(int c) {
    int n = window.pixels();
    float[] total = new float[n];
    float[] mean = new float[n];
    float[] mismatch = new float[n];
    float[] coverage = new float[n];
    float least =
        (float) sources.stream().mapToDouble(source -> source.errors[c]).min().orElse(0) + 1e-12f;
    for (Source source : sources) {
      float[] values = source.warped.values[c];
      for (int i = 0; i < n; i++) {
        float error = source.localErrors[c][i];
        float ratio = least / (error + 0.05f * least);
        float weight = source.warped.weights[c][i] * ratio * ratio;
        if (weight > 1e-20f) {
          // Welford's update, for the mean and for the frames' scatter about it.
          total[i] += weight;
          float step = values[i] - mean[i];
          mean[i] += step * weight / total[i];
          mismatch[i] += weight * (error + step * (values[i] - mean[i]));
          coverage[i] = Math.max(coverage[i], source.warped.weights[c][i]);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      mismatch[i] = total[i] > 0 ? mismatch[i] / total[i] : 0;
    }
    return new MotionEstimates(
        Collections.singletonList(
            PyramidFilters.pushPull(mean, coverage, window.width, window.height)),
        PyramidFilters.blur(
            PyramidFilters.pushPull(mismatch, coverage, window.width, window.height),
            window.width,
            window.height,
            4),
        coverage);
  }

  /**
   * Returns the average with no seam, sharp and blurred, and with three ways of closing the seam.
   */
  private MotionEstimates estimate(int c) {
    MotionEstimates average = average(c);
    float[] mean = average.values[0];
    float[] residual = PyramidFilters.combine(1, target.plane.values[c], -1, mean);
    float[] rim = PyramidFilters.multiply(target.plane.weights[c], average.coverage);
    float[] level =
        PyramidFilters.combine(
            1, mean, 1, PyramidFilters.localMean(residual, rim, window.width, window.height, 2));
    float[] harmonic =
        PyramidFilters.combine(
            1, mean, 1, interpolate(residual, rim, new HarmonicSolver(SolverSettings.defaults())));
    float[] biharmonic =
        film.photonLimited
            ? harmonic
            : PyramidFilters.combine(
                1,
                mean,
                1,
                interpolate(residual, rim, new BiharmonicSolver(SolverSettings.defaults())));
    float[] blurred = PyramidFilters.blur(harmonic, window.width, window.height, 2);
    return new MotionEstimates(
        Arrays.asList(mean, level, harmonic, biharmonic, blurred),
        average.mismatch,
        average.coverage);
  }

  private float[] interpolate(float[] values, float[] known, InpaintingSolver method) {
    DensePlaneVolume volume = new DensePlaneVolume(values, known, window.width, window.height);
    if (volume.missing(0).isAll()) {
      return new float[values.length];
    }
    solver.solve(volume, method, run);
    return volume.values;
  }

  /** Another frame, warped onto the window. */
  private final class Source {
    final int distance;
    final FrameView view;
    FlowField flow;
    MaskedPlane warped;

    /**
     * Each channel's mean squared difference from the known pixels: nearby, and over the window.
     */
    final float[][] localErrors = new float[film.channels][];

    final double[] errors = new double[film.channels];
    double error;

    /** Starts from the flow to a nearer frame, if there is one. */
    Source(int frame, @Nullable Source nearer) {
      distance = frame - t;
      view = FrameView.of(film, frame, z, window, track.between(t, frame));
      flow =
          nearer == null
              ? new FlowField(window.width, window.height)
              : nearer.flow.times((double) distance / nearer.distance);
      warped = view.plane;
      align(target, nearer == null ? 4 : 3);
    }

    void align(FrameView reference, int levels) {
      flow = OpticalFlow.refine(flow, reference, 0, view, 1, levels);
      warped = view.along(flow, 1, !film.photonLimited);
      warped.matchIntensity(target.plane);
      error = 0;
      for (int c = 0; c < film.channels; c++) {
        float[] weights = warped.weights[c];
        for (int i = 0; i < weights.length; i++) {
          // Distrust a value whose interpolation touched a hole of the other frame.
          weights[i] = Math.max(0, Math.min(1, 5 * weights[i] - 3.99f));
        }
        float[] both = PyramidFilters.multiply(weights, target.plane.weights[c]);
        float[] difference =
            PyramidFilters.combine(1, warped.values[c], -1, target.plane.values[c]);
        float[] squares = PyramidFilters.multiply(difference, difference);
        localErrors[c] = PyramidFilters.localMean(squares, both, window.width, window.height, 8);
        errors[c] =
            VectorKernels.dot(squares, both, 0, both.length)
                / Math.max(1, VectorKernels.dot(both, both, 0, both.length));
        error += errors[c];
      }
    }
  }
}
