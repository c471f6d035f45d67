package lacuna.solver.motion;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import lacuna.core.OrderStatistics;

/**
 * The drift of the whole field of view over a time series. The drift between two consecutive known
 * frames is measured when it is first needed, and is interpolated across any lost frames between
 * them. Any thread may use it.
 */
public final class DriftTrack {
  /** Consecutive frames that correlate less are of different scenes. */
  private static final double RELATED = 0.2;

  /** The usual drift is the median over this many frames on each side. */
  private static final int AROUND = 4;

  /** A change of the drift by fewer pixels a frame is never taken for a jump. */
  private static final double LEAST_JUMP = 2;

  private final Film film;

  /** For pairs of frames, the drift from one to the other and their correlation. */
  private final Map<Long, double[]> steps;

  private final IntPredicate isKnown;

  public DriftTrack(Film film) {
    this(film, new ConcurrentHashMap<>(), t -> !film.isBlank(t));
  }

  private DriftTrack(Film film, Map<Long, double[]> steps, IntPredicate isKnown) {
    this.film = film;
    this.steps = steps;
    this.isKnown = isKnown;
  }

  /** Returns the track as it would be if all but some frames were lost. */
  DriftTrack knowingOnly(int[] frames) {
    return new DriftTrack(film, steps, t -> IntStream.of(frames).anyMatch(frame -> frame == t));
  }

  private int known(int from, int direction) {
    int t = from;
    while (t >= 0 && t < film.frames && !isKnown.test(t)) {
      t += direction;
    }
    return t < film.frames ? t : -1;
  }

  /**
   * Returns the drift from a frame to the next, and the correlation of the known frames around
   * them.
   */
  private double[] step(int t) {
    int before = known(t, -1);
    int after = known(t + 1, 1);
    // Beyond the first or the last known frame, the nearest step goes on.
    int first = before < 0 ? after : after < 0 ? known(before - 1, -1) : before;
    int second = first < 0 ? -1 : known(first + 1, 1);
    if (second < 0) {
      return new double[] {0, 0, 0, 1};
    }
    double[] whole = steps.get((long) first << 32 | second);
    if (whole == null) {
      whole = BinnedFrame.of(film, first, second).driftTo(BinnedFrame.of(film, second, first));
      steps.put((long) first << 32 | second, whole);
    }
    double share = whole[3] < RELATED ? 0 : 1.0 / (second - first);
    return new double[] {share * whole[0], share * whole[1], share * whole[2], whole[3]};
  }

  /** Returns how far the scene moves along x, y and z from one frame to another. */
  double[] between(int from, int to) {
    double[] drift = new double[3];
    for (int t = Math.min(from, to); t < Math.max(from, to); t++) {
      double[] step = step(t);
      Arrays.setAll(drift, axis -> drift[axis] + Integer.signum(to - from) * step[axis]);
    }
    return drift;
  }

  /** Returns the median drift from one frame to the next around a frame, along x, y and z. */
  double[] usualStep(int t) {
    double[] usual = new double[3];
    int from = Math.max(0, known(t, -1) - AROUND);
    int to = Math.min(film.frames - 1, Math.max(t, known(t, 1)) + AROUND);
    for (int axis = 0; axis < usual.length; axis++) {
      OrderStatistics steps = new OrderStatistics();
      for (int frame = from; frame < to; frame++) {
        // Steps across lost frames are only interpolated, and may hide a jump.
        steps.add(isKnown.test(frame) && isKnown.test(frame + 1) ? step(frame)[axis] : Double.NaN);
      }
      usual[axis] = steps.count() == 0 ? 0 : steps.median();
    }
    return usual;
  }

  /**
   * Returns the frames that a lost one is predicted from, without those that lie beyond a jump of
   * the stage. A path through them would bend towards the jump. The first two always stay.
   */
  int[] withoutJumps(int t, int[] sources) {
    if (sources.length < 3 || sources[0] > t || sources[1] < t) {
      return sources;
    }
    double[] across = between(sources[0], sources[1]);
    double[] usual = usualStep(t);
    double tolerance = Math.max(LEAST_JUMP, Math.hypot(usual[0], usual[1]));
    for (int k = 2; k < Math.min(4, sources.length); k++) {
      int near = sources[sources[k] < t ? 0 : 1];
      double[] beyond = between(near, sources[k]);
      double[] change = new double[2];
      for (int axis = 0; axis < 2; axis++) {
        change[axis] =
            beyond[axis] / (sources[k] - near) - across[axis] / (sources[1] - sources[0]);
      }
      if (Math.hypot(change[0], change[1]) > tolerance) {
        return Arrays.copyOf(sources, 2);
      }
    }
    return sources;
  }

  /** Returns whether two frames show one scene, with no cut between them. */
  boolean areRelated(int from, int to) {
    return IntStream.range(Math.min(from, to), Math.max(from, to))
        .allMatch(t -> step(t)[3] >= RELATED);
  }

  /**
   * Returns the median correlation of a few pairs of consecutive known frames where they lie, or 1
   * without any.
   */
  public double correlationInPlace() {
    OrderStatistics found = new OrderStatistics();
    IntStream.range(0, 3)
        .map(k -> known((2 * k + 1) * (film.frames - 1) / 6, -1))
        .distinct()
        .forEach(
            t -> {
              int next = t < 0 ? -1 : known(t + 1, 1);
              if (next >= 0) {
                found.add(
                    BinnedFrame.of(film, t, next)
                        .correlation(BinnedFrame.of(film, next, t), 0, 0, 0));
              }
            });
    return found.count() == 0 ? 1 : found.median();
  }
}
