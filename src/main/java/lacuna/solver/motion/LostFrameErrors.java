package lacuna.solver.motion;

import java.util.Arrays;
import java.util.List;
import lacuna.core.Cholesky;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.MaskedVolume;

/**
 * Corrects the expected error of lost frames or slices where cross-validation cannot measure it,
 * because nothing that can be held out is as hard as the real gap. There are two such cases: the
 * film jumps within the gap, or so many slices are lost that no known one has a close neighbour.
 */
public final class LostFrameErrors {
  /**
   * Known frames may differ across a gap by this factor more than elsewhere before it counts as a
   * jump.
   */
  private static final double USUAL_VARIATION = 2;

  /**
   * A frame lies before or after a jump, and its prediction in between has this share of the jump's
   * square.
   */
  private static final double JUMP_SHARE = 0.35;

  /** A good fill can have as little as this share of the squared error of linear interpolation. */
  private static final double BEST_GAIN = 0.25;

  private final Film film;
  private final DriftTrack track;
  private final PlaneWindow window;

  public LostFrameErrors(Film film, DriftTrack track) {
    this.film = film;
    this.track = track;
    int width = Math.min(film.width, PlaneWindow.TILE);
    int height = Math.min(film.height, PlaneWindow.TILE);
    window = new PlaneWindow((film.width - width) / 2, (film.height - height) / 2, width, height);
  }

  /**
   * Raises the expected errors of the lost frames.
   *
   * @param moving whether the frames were predicted along their motion alone, and not as a volume
   */
  public void raise(MaskedVolume.Access deviations, boolean moving, WorkerPool pool) {
    FrameValidation validation = new FrameValidation(film, track);
    double[] line = new double[film.width];
    for (int[] lost : film.lostFrames()) {
      pool.checkpoint();
      int c = lost[0];
      int t = lost[1];
      int[] gaps = FrameValidation.gaps(film, c, t);
      List<FrameValidation.Site> sites = validation.sites(c, t, gaps);
      RunLengthMask wanted = film.wantedIn(c, t);
      double unit = Math.pow(film.unit(c) / film.volume.gain(c), 2);
      double expected = 0;
      for (int i = 0; i < wanted.count(); i++) {
        deviations.read(c, wanted.row(i), wanted.start(i), wanted.length(i), line);
        expected += Cholesky.dot(line, line, wanted.length(i)) / (double) wanted.pixels();
      }
      double least = unit * jumpVariance(c, t, gaps, sites, moving);
      double linear = moving ? 0 : unit * interpolationVariance(c, t, gaps, sites);
      double added = Math.max(least, expected < BEST_GAIN * linear ? linear : 0) - expected;
      for (int i = 0; added > 0 && i < wanted.count(); i++) {
        deviations.read(c, wanted.row(i), wanted.start(i), wanted.length(i), line);
        for (int x = 0; x < wanted.length(i); x++) {
          line[x] = Math.sqrt(line[x] * line[x] + added);
        }
        deviations.write(c, wanted.row(i), wanted.start(i), wanted.length(i), line);
      }
    }
  }

  /**
   * Returns the squared error that comes from a change across the gap which the usual drift does
   * not explain.
   */
  private double jumpVariance(
      int c, int t, int[] gaps, List<FrameValidation.Site> sites, boolean moving) {
    if (gaps[0] * gaps[1] == 0 || sites.isEmpty()) {
      return 0;
    }
    double[] step = moving ? track.usualStep(t) : new double[3];
    int length = gaps[0] + gaps[1];
    OrderStatistics usual = new OrderStatistics();
    for (FrameValidation.Site site : sites) {
      double shorter = Math.max(1, (double) length / (site.sources[1] - site.sources[0]));
      usual.add(shorter * shorter * change(c, site.sources[0], site.sources[1], step));
    }
    double excess = change(c, t - gaps[0], t + gaps[1], step) - USUAL_VARIATION * usual.at(0.3);
    return excess > 0 ? JUMP_SHARE * excess : 0;
  }

  /**
   * Returns the mean squared difference of two frames, after a steady drift between them is undone.
   */
  private double change(int c, int from, int to, double[] step) {
    int z = film.depth / 2;
    double[] drift = Arrays.stream(step).map(each -> each * (to - from)).toArray();
    MaskedPlane later =
        Arrays.stream(step).allMatch(each -> each == 0)
            ? film.read(to, z, window)
            : FrameView.of(film, to, z, window, drift)
                .along(new FlowField(window.width, window.height), 1, true);
    return film.read(from, z, window).differenceFrom(later, c)[1];
  }

  /**
   * Returns the squared error of linear interpolation across a gap. It is measured on known planes,
   * whose gaps may be longer. It grows with the gap's span in a rough volume and with its fourth
   * power in a smooth one, so it is scaled by the square.
   */
  private double interpolationVariance(int c, int t, int[] gaps, List<FrameValidation.Site> sites) {
    int z = film.depth / 2;
    if (sites.isEmpty() && gaps[0] * gaps[1] > 0) {
      // Only the two ends are known. Take what lies between them for a random walk.
      return FrameValidation.span(gaps)
          / (gaps[0] + gaps[1])
          * change(c, t - gaps[0], t + gaps[1], new double[3]);
    }
    OrderStatistics variances = new OrderStatistics();
    for (FrameValidation.Site site : sites) {
      MaskedPlane estimate = film.read(site.sources[0], z, window);
      if (gaps[0] * gaps[1] > 0) {
        MaskedPlane after = film.read(site.sources[1], z, window);
        float share = (float) (site.t - site.sources[0]) / (site.sources[1] - site.sources[0]);
        estimate.values[c] =
            PyramidFilters.combine(1 - share, estimate.values[c], share, after.values[c]);
        estimate.weights[c] = PyramidFilters.multiply(estimate.weights[c], after.weights[c]);
      }
      double ratio = FrameValidation.span(gaps) / site.span;
      variances.add(
          ratio * Math.min(1, ratio) * film.read(site.t, z, window).differenceFrom(estimate, c)[1]);
    }
    return variances.median();
  }
}
