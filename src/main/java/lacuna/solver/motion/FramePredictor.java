package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.List;
import lacuna.core.WorkerPool;
/**
 * Predicts a window of a frame that is wholly lost. The motion through it is found between the
 * nearest known frames, and followed on to the next two, which show its acceleration and average the
 * noise. Beyond an end of the film, the motion of the last frames goes on.
 */
final class FramePredictor {
  /** The number of estimates that it makes. */ static final int ESTIMATES = 14;

/** The places of two estimates: along the motion, and the same interpolation without it. */
  static final int ALONG_MOTION = 0;
  static final int IN_PLACE = 1;

  private final Film film;
  private final DriftTrack track;
  private final int t;
  private final int z;
  private final PlaneWindow window;

  /** The known frames: the two that are interpolated first, and then up to two further ones. */
  private final int[] frames;

  FramePredictor(Film film, DriftTrack track, int t, int z, PlaneWindow window, int[] frames) {
    this.film = film;
    this.track = track;
    this.t = t;
    this.z = z;
    this.window = window;
    this.frames = frames;
  }

  /**
   * Returns the frames to predict from, in the order that the constructor wants.
   *
   * @param gaps the least distance back and forward; 0 leaves that side out
   */
  static int[] sources(Film film, int channel, int t, int[] gaps) {
    int[][] sides = new int[2][2];
    for (int side = 0; side < 2; side++) {
      int direction = 2 * side - 1;
      sides[side][0] = gaps[side] == 0 ? -1 : film.nearestKnown(channel, t + direction * (gaps[side] - 1), direction);
      sides[side][1] = sides[side][0] < 0 ? -1 : film.nearestKnown(channel, sides[side][0], direction);
    }
    return IntStream.of(sides[0][0], sides[1][0], sides[0][1], sides[1][1]).filter(frame -> frame >= 0).toArray();
  }

  /** Returns the estimates of each channel. */
  MotionEstimates[] predict(WorkerPool pool) {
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
    FlowField velocity = new FlowField(window.width, window.height);
    if (n > 1 && track.areRelated(frames[0], frames[1])) {
      velocity = OpticalFlow.refine(velocity, views[0], frames[0] - t, views[1], frames[1] - t, 4);
    }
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
    return estimates(moved, still, accelerated(views, drifts, paths));
  }

  /** Returns the frames as seen along paths that are polynomials in time, not straight lines. */
  private MaskedPlane[] accelerated(FrameView[] views, double[][] drifts, FlowField[] paths) {
    double[] weights = isBetween() ? lagrangeWeights() : linearWeights();
    FlowField offset = new FlowField(window.width, window.height);
    for (int k = 0; isBetween() && k < frames.length; k++) {
      offset.add(weights[k], paths[k]).shift(weights[k] * drifts[k][0], weights[k] * drifts[k][1]);
    }
    MaskedPlane[] moved = new MaskedPlane[frames.length];
    Arrays.setAll(moved, k -> views[k].along(paths[k].times(1).add(-1, offset), 1, !film.photonLimited));
    return moved;
  }

  private boolean isBetween() {
    return frames.length > 1 && frames[0] < t && t < frames[1];
  }

  /** Returns the weights that interpolate linearly in time, or beyond an end take the nearest frame. */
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

  /** Returns a weighted sum of frames. Where one has no data, it reads as the mean of those that have. */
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
          value += planes[k].weights[c][i] > 0.9f ? weights[k] * (planes[k].values[c][i] - mean) : 0;
        }
        sum.values[c][i] = (float) value;
      }
    }
    return sum;
  }

  private MotionEstimates[] estimates(MaskedPlane[] moved, MaskedPlane[] still, MaskedPlane[] accelerated) {
    double[] linear = linearWeights();
    double[] even = new double[frames.length];
    Arrays.fill(even, 1.0 / frames.length);
    double[] polynomial = film.photonLimited ? linear : lagrangeWeights();
    MaskedPlane[] mixes = {mix(moved, linear), mix(still, linear), mix(accelerated, linear), mix(accelerated, polynomial), mix(still, polynomial), mix(moved, even), mix(still, even)};
    MotionEstimates[] estimates = new MotionEstimates[film.channels];
    for (int c = 0; c < film.channels; c++) {
      List<float[]> values = new ArrayList<>();
      for (MaskedPlane mix : mixes) {
        values.add(mix.values[c]);
      }
      // Where the motion or the content is uncertain, a blurred estimate errs least.
      for (int k : new int[] {ALONG_MOTION, IN_PLACE, mixes.length - 2}) {
        values.add(PlaneFilters.blur(mixes[k].values[c], window.width, window.height, 1));
        values.add(PlaneFilters.blur(mixes[k].values[c], window.width, window.height, 6));
      }
      float[] known = mixes[0].weights[c];
      values.add(PlaneFilters.localMean(mixes[mixes.length - 1].values[c], mixes[IN_PLACE].weights[c], window.width, window.height, 16));
      MaskedPlane second = moved[Math.min(1, moved.length - 1)];
      float[] difference = PlaneFilters.combine(1, moved[0].values[c], -1, second.values[c]);
      float[] both = PlaneFilters.multiply(moved[0].weights[c], second.weights[c]);
      estimates[c] = new MotionEstimates(values, PlaneFilters.localMean(PlaneFilters.multiply(difference, difference), both, window.width, window.height, 1), known);
    }
    return estimates;
  }
}
