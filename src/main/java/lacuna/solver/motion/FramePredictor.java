package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.core.WorkerPool;
import org.jspecify.annotations.Nullable;

/**
 * Predicts a window of a frame that is wholly lost. It finds the optical flow between the nearest
 * known frames before and after it, and interpolates along that flow. Up to two further frames are
 * used to estimate the acceleration, and more to average out noise. For a frame at the start or the
 * end of the series, the motion of the nearest known frames is extrapolated.
 */
final class FramePredictor {
  /** The number of estimates that it makes. */
  static final int ESTIMATES = 16;

  /**
   * The ratios of mismatch, in place to along the motion, over which estimates in place would show
   * things twice.
   */
  private static final double SOME_MOTION = 2.5;

  private static final double CLEAR_MOTION = 5;

  /** The most frames that are used on each side. */
  private static final int PER_SIDE = 5;

  /** The index of the estimate that interpolates along the motion. */
  static final int ALONG_MOTION = 0;

  /** The index of the one that interpolates at the same coordinates. */
  static final int IN_PLACE = 1;

  private final Film film;
  private final DriftTrack track;
  private final int t;
  private final int z;
  private final PlaneWindow window;

  /** The known frames: the two that are interpolated first, and then up to two further ones. */
  private final int[] frames;

  /** Those and the next few, which serve only to average the noise of a slow film. */
  private final int[] all;

  FramePredictor(Film film, DriftTrack track, int t, int z, PlaneWindow window, int[] frames) {
    this.film = film;
    this.track = track;
    this.t = t;
    this.z = z;
    this.window = window;
    all = frames;
    this.frames =
        Arrays.copyOf(
            frames,
            Math.min(frames[0] < t && frames.length > 1 && t < frames[1] ? 4 : 2, frames.length));
  }

  /**
   * Returns the frames to predict from, in the order that the constructor wants.
   *
   * @param gaps the least distance back and forward; 0 leaves that side out
   */
  static int[] sources(Film film, int channel, int t, int[] gaps) {
    int[] sources = new int[2 * PER_SIDE];
    for (int side = 0; side < 2; side++) {
      int direction = 2 * side - 1;
      int last =
          gaps[side] == 0
              ? -1
              : film.nearestKnown(channel, t + direction * (gaps[side] - 1), direction);
      for (int k = 0; k < PER_SIDE; k++) {
        sources[2 * k + side] = last;
        last = last < 0 ? -1 : film.nearestKnown(channel, last, direction);
      }
    }
    return IntStream.of(sources).filter(frame -> frame >= 0).toArray();
  }

  /**
   * Returns the estimates of each channel.
   *
   * @param single whether those in place follow the motion too where it is clear, so that nothing
   *     is doubled
   */
  MotionEstimates[] predict(boolean single, WorkerPool pool) {
    int n = frames.length;
    FrameView[] views = new FrameView[n];
    double[][] drifts = new double[n][];
    FlowField[] paths = new FlowField[n];
    MaskedPlane[] moved = new MaskedPlane[n];
    MaskedPlane[] still = new MaskedPlane[n];
    for (int k = 0; k < n; k++) {
      drifts[k] = track.between(t, frames[k]);
      views[k] = FrameView.of(film, frames[k], z, window, drifts[k]);
      still[k] = film.read(frames[k], z, window).bridgeHoles();
    }
    FlowField velocity =
        n > 1 ? velocity(views, drifts) : new FlowField(window.width, window.height);
    for (int k = 0; k < n; k++) {
      paths[k] = velocity.times(frames[k] - t);
      moved[k] = views[k].along(paths[k], 1, !film.photonLimited);
    }
    FrameView reference = new FrameView(mix(moved, linearWeights()), 0, 0);
    for (int k = 2; k < n; k++) {
      pool.checkpoint();
      paths[k] = OpticalFlow.refine(paths[k], reference, 0, views[k], 1, 3);
      moved[k] = views[k].along(paths[k], 1, !film.photonLimited);
    }
    MaskedPlane[] averages = {
      longAverage(moved, reference.plane, velocity),
      longAverage(still, mix(still, linearWeights()), null)
    };
    for (int c = 0; single && n > 1 && c < film.channels; c++) {
      float[] inPlace = mismatch(still, c, 16);
      float[] along = mismatch(moved, c, 16);
      for (int i = 0; i < along.length; i++) {
        float share =
            (float)
                Math.max(
                    0,
                    Math.min(
                        1,
                        (inPlace[i] / (along[i] + 1e-12) - SOME_MOTION)
                            / (CLEAR_MOTION - SOME_MOTION)));
        averages[1].values[c][i] += share * (averages[0].values[c][i] - averages[1].values[c][i]);
        for (int k = 0; k < n; k++) {
          still[k].values[c][i] += share * (moved[k].values[c][i] - still[k].values[c][i]);
          still[k].weights[c][i] += share * (moved[k].weights[c][i] - still[k].weights[c][i]);
        }
      }
    }
    return estimates(moved, still, accelerated(views, drifts, paths), averages);
  }

  /** Returns the local mean squared difference of the two nearest frames. */
  private float[] mismatch(MaskedPlane[] planes, int c, int passes) {
    MaskedPlane second = planes[Math.min(1, planes.length - 1)];
    float[] difference = PyramidFilters.combine(1, planes[0].values[c], -1, second.values[c]);
    float[] both = PyramidFilters.multiply(planes[0].weights[c], second.weights[c]);
    return PyramidFilters.localMean(
        PyramidFilters.multiply(difference, difference), both, window.width, window.height, passes);
  }

  /**
   * Returns the motion between the two nearest frames, beyond their drift. Across a long gap a
   * repeating pattern can match in the wrong place, so the motion just outside the gap is tried as
   * a start too.
   */
  private FlowField velocity(FrameView[] views, double[][] drifts) {
    double a = frames[0] - t;
    double b = frames[1] - t;
    FlowField none = new FlowField(window.width, window.height);
    FlowField best = OpticalFlow.refine(none, views[0], a, views[1], b, 4);
    double least = OpticalFlow.mismatch(best, views[0], a, views[1], b);
    for (int k = 2; b - a > 2 && k < frames.length; k++) {
      int near = frames[k] < t ? 0 : 1;
      double[] step = track.between(frames[near], frames[k]);
      double steps = frames[k] - frames[near];
      FrameView from = new FrameView(film.read(frames[near], z, window), 0, 0);
      FrameView to = FrameView.of(film, frames[k], z, window, step);
      FlowField beyondDrift = OpticalFlow.refine(none, from, 0, to, 1, 4);
      if (least < 2 * OpticalFlow.mismatch(beyondDrift, from, 0, to, 1)) {
        break;
      }
      FlowField outside = beyondDrift.shift(step).times(1 / steps);
      for (double speed : new double[] {1, 1.5, 2.2}) {
        FlowField start =
            outside
                .times(speed)
                .shift(
                    (drifts[0][0] - drifts[1][0]) / (b - a),
                    (drifts[0][1] - drifts[1][1]) / (b - a));
        FlowField flow = OpticalFlow.refine(start, views[0], a, views[1], b, 3);
        double mismatch = OpticalFlow.mismatch(flow, views[0], a, views[1], b);
        if (mismatch < 0.9 * least) {
          least = mismatch;
          best = flow;
        }
      }
    }
    return best;
  }

  /**
   * Returns the mean of all frames at the intensity of a reference: along a velocity, or else in
   * place.
   */
  private MaskedPlane longAverage(
      MaskedPlane[] nearest, MaskedPlane reference, @Nullable FlowField velocity) {
    MaskedPlane sum = new MaskedPlane(window.width, window.height, film.channels);
    for (int k = 0; k < all.length; k++) {
      MaskedPlane plane =
          k < nearest.length
              ? nearest[k].copy()
              : velocity == null
                  ? film.read(all[k], z, window)
                  : FrameView.of(film, all[k], z, window, track.between(t, all[k]))
                      .along(velocity, all[k] - t, !film.photonLimited);
      plane.matchIntensity(reference);
      for (int c = 0; c < film.channels; c++) {
        for (int i = 0; i < window.pixels(); i++) {
          float weight = plane.weights[c][i] > 0.9f ? 1 : 0;
          sum.values[c][i] += weight * (plane.values[c][i] - reference.values[c][i]);
          sum.weights[c][i] += weight;
        }
      }
    }
    for (int c = 0; c < film.channels; c++) {
      for (int i = 0; i < window.pixels(); i++) {
        sum.values[c][i] =
            reference.values[c][i] + sum.values[c][i] / Math.max(1, sum.weights[c][i]);
      }
    }
    return sum;
  }

  /** Returns the frames as seen along paths that are polynomials in time, not straight lines. */
  private MaskedPlane[] accelerated(FrameView[] views, double[][] drifts, FlowField[] paths) {
    double[] weights = isBetween() ? lagrangeWeights() : linearWeights();
    FlowField offset = new FlowField(window.width, window.height);
    for (int k = 0; isBetween() && k < frames.length; k++) {
      offset.add(weights[k], paths[k]).shift(weights[k] * drifts[k][0], weights[k] * drifts[k][1]);
    }
    MaskedPlane[] moved = new MaskedPlane[frames.length];
    Arrays.setAll(
        moved, k -> views[k].along(paths[k].times(1).add(-1, offset), 1, !film.photonLimited));
    return moved;
  }

  private boolean isBetween() {
    return frames.length > 1 && frames[0] < t && t < frames[1];
  }

  /**
   * Returns the weights that interpolate linearly in time, or beyond an end take the nearest frame.
   */
  private double[] linearWeights() {
    double[] weights = new double[frames.length];
    weights[0] = 1;
    if (isBetween()) {
      weights[1] = (double) (t - frames[0]) / (frames[1] - frames[0]);
      weights[0] -= weights[1];
    }
    return weights;
  }

  private double[] lagrangeWeights() {
    double[] weights = new double[frames.length];
    Arrays.fill(weights, 1);
    for (int k = 0; k < frames.length; k++) {
      for (int j = 0; j < frames.length; j++) {
        weights[k] *= j == k ? 1 : (double) (t - frames[j]) / (frames[k] - frames[j]);
      }
    }
    return weights;
  }

  /**
   * Returns a weighted sum of frames. Where one has no data, it reads as the mean of those that
   * have.
   */
  private MaskedPlane mix(MaskedPlane[] planes, double[] weights) {
    MaskedPlane sum = new MaskedPlane(window.width, window.height, film.channels);
    double[] linear = linearWeights();
    for (int c = 0; c < film.channels; c++) {
      for (int i = 0; i < window.pixels(); i++) {
        double total = 0;
        double mean = 0;
        for (int k = 0; k < planes.length; k++) {
          double known = planes[k].weights[c][i];
          double weight = (linear[k] + 0.01) * (known * known * known * known + 1e-6);
          total += weight;
          mean += weight * planes[k].values[c][i];
          sum.weights[c][i] = Math.max(sum.weights[c][i], (float) known);
        }
        mean /= total;
        double value = mean;
        for (int k = 0; k < planes.length; k++) {
          value +=
              planes[k].weights[c][i] > 0.9f ? weights[k] * (planes[k].values[c][i] - mean) : 0;
        }
        sum.values[c][i] = (float) value;
      }
    }
    return sum;
  }

  private MotionEstimates[] estimates(
      MaskedPlane[] moved, MaskedPlane[] still, MaskedPlane[] accelerated, MaskedPlane[] averages) {
    double[] linear = linearWeights();
    double[] even = new double[frames.length];
    Arrays.fill(even, 1.0 / frames.length);
    double[] polynomial = film.photonLimited ? linear : lagrangeWeights();
    MaskedPlane[] mixes = {
      mix(moved, linear),
      mix(still, linear),
      mix(accelerated, linear),
      mix(accelerated, polynomial),
      mix(still, polynomial),
      averages[0],
      averages[1],
      mix(moved, even),
      mix(still, even)
    };
    MotionEstimates[] estimates = new MotionEstimates[film.channels];
    for (int c = 0; c < film.channels; c++) {
      List<float[]> values = new ArrayList<>();
      for (MaskedPlane mix : mixes) {
        values.add(mix.values[c]);
      }
      // Where the motion or the content is uncertain, a blurred estimate errs least.
      for (int k : new int[] {ALONG_MOTION, IN_PLACE, mixes.length - 2}) {
        values.add(PyramidFilters.blur(mixes[k].values[c], window.width, window.height, 1));
        values.add(PyramidFilters.blur(mixes[k].values[c], window.width, window.height, 6));
      }
      float[] known = mixes[0].weights[c];
      values.add(
          PyramidFilters.localMean(
              mixes[mixes.length - 1].values[c],
              mixes[IN_PLACE].weights[c],
              window.width,
              window.height,
              16));
      estimates[c] = new MotionEstimates(values, mismatch(moved, c, 1), known);
    }
    return estimates;
  }
}
