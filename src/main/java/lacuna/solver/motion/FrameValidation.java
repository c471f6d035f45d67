package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;
import org.jspecify.annotations.Nullable;

/**
 * Cross-validates the prediction of lost frames. It hides known frames, with as many of their
 * neighbours as makes the gap as long as the real one, and predicts them.
 */
public final class FrameValidation {
  private static final int FRAMES = 4;
  private static final int MOST_SAMPLES = 8000;

  /** The spatial estimate of a whole slice is slow, so it is tried on a square of this side. */
  private static final int SPATIAL_SIDE = 48;

  private final Film film;
  private final DriftTrack track;

  public FrameValidation(Film film, DriftTrack track) {
    this.film = film;
    this.track = track;
  }

  /**
   * Returns the distances from a frame back and forward to a known one, or 0 where there is none.
   */
  static int[] gaps(Film film, int channel, int t) {
    int before = film.nearestKnown(channel, t, -1);
    int after = film.nearestKnown(channel, t, 1);
    return new int[] {before < 0 ? 0 : t - before, after < 0 ? 0 : after - t};
  }

  /**
   * Returns how far a prediction must bridge: the variance of a random walk that is tied at its
   * ends.
   */
  static double span(int[] gaps) {
    return gaps[0] * gaps[1] == 0
        ? gaps[0] + gaps[1]
        : (double) gaps[0] * gaps[1] / (gaps[0] + gaps[1]);
  }

  /**
   * Returns how many times the squared error of plain interpolation between frames is that of the
   * prediction along the motion, or NaN if no frame can be held out.
   */
  public double gainOfMotion(RunContext run) {
    double[] errors = new double[2];
    for (MotionSample sample :
        samples(0, sites(0, film.frames / 2, new int[] {1, 1}), null, false, run)) {
      errors[0] += Math.pow(sample.estimates[FramePredictor.IN_PLACE] - sample.truth, 2);
      errors[1] += Math.pow(sample.estimates[FramePredictor.ALONG_MOTION] - sample.truth, 2);
    }
    return errors[0] / errors[1];
  }

  /** A known frame, and those that it is predicted from. */
  static final class Site {
    final int t;
    final int[] sources;
    final double span;

    Site(int t, int[] sources, double span) {
      this.t = t;
      this.sources = sources;
      this.span = span;
    }
  }

  /**
   * Returns the known frames near a lost one whose gaps can be most like its own, on the same
   * sides.
   */
  List<Site> sites(int channel, int lost, int[] gaps) {
    return ranked(channel, lost, gaps).limit(FRAMES).collect(Collectors.toList());
  }

  /**
   * Returns the same, but passes over frames beside a jump of the stage if there are enough others.
   */
  List<Site> steadySites(int channel, int lost, int[] gaps) {
    List<Site> steady =
        ranked(channel, lost, gaps)
            .limit(2L * FRAMES)
            .filter(site -> track.withoutJumps(site.t, site.sources).length == site.sources.length)
            .limit(FRAMES)
            .collect(Collectors.toList());
    return steady.size() >= FRAMES - 1 ? steady : sites(channel, lost, gaps);
  }

  private Stream<Site> ranked(int channel, int lost, int[] gaps) {
    Map<Integer, Site> sites = new TreeMap<>();
    int reach = 2 * MotionFill.REACH + gaps[0] + gaps[1];
    for (int t = Math.max(0, lost - reach); t <= Math.min(film.frames - 1, lost + reach); t++) {
      for (int k = 0; k < 4 && !film.isLost(channel, t) && !film.isBlank(t); k++) {
        // Time may run either way, and gaps may be shorter if the film has no room for them.
        int[] least = {gaps[k % 2], gaps[1 - k % 2]};
        int[] sources =
            FramePredictor.sources(
                film,
                channel,
                t,
                k < 2 ? least : new int[] {Math.min(1, least[0]), Math.min(1, least[1])});
        boolean between = sources.length > 1 && sources[0] < t && t < sources[1];
        if (sources.length > 0 && between == (gaps[0] * gaps[1] > 0)) {
          Site site =
              new Site(
                  t,
                  sources,
                  span(new int[] {Math.abs(t - sources[0]), between ? sources[1] - t : 0}));
          sites.merge(t, site, (a, b) -> unlikeness(a, gaps) <= unlikeness(b, gaps) ? a : b);
        }
      }
    }
    Comparator<Site> order =
        Comparator.comparingDouble(site -> unlikeness(site, gaps) + 0.01 * Math.abs(site.t - lost));
    return sites.values().stream().sorted(order);
  }

  private static double unlikeness(Site site, int[] gaps) {
    return Math.abs(Math.log(site.span / span(gaps))) + 0.05 * Math.max(0, 4 - site.sources.length);
  }

  /**
   * Predicts the sites' middle tiles, with the spatial estimator too if there is one. See {@link
   * FramePredictor#predict} for {@code single}.
   */
  List<MotionSample> samples(
      int channel,
      List<Site> sites,
      @Nullable SpatialEstimator spatial,
      boolean single,
      RunContext run) {
    List<List<MotionSample>> found =
        new ArrayList<>(Collections.nCopies(sites.size(), Collections.emptyList()));
    run.pool()
        .each(
            sites.size(),
            (k, worker) ->
                found.set(
                    k,
                    samples(
                        channel,
                        sites.get(k),
                        k,
                        spatial,
                        single,
                        RunContext.quiet(run.pool().solo()))));
    return found.stream().flatMap(List::stream).collect(Collectors.toList());
  }

  private List<MotionSample> samples(
      int channel,
      Site site,
      int number,
      @Nullable SpatialEstimator spatial,
      boolean single,
      RunContext run) {
    int z = film.depth * (number + 2) / (FRAMES + 3);
    // The tiles lie along the diagonal, so that a large plane is sampled in several places.
    int width = Math.min(film.width, PlaneWindow.TILE);
    int height = Math.min(film.height, PlaneWindow.TILE);
    PlaneWindow window =
        new PlaneWindow(
            (film.width - width) * (number + 1) / (FRAMES + 1),
            (film.height - height) * (number + 1) / (FRAMES + 1),
            width,
            height);
    DriftTrack blind = track.knowingOnly(site.sources);
    MotionEstimates[] motion =
        new FramePredictor(film, blind, site.t, z, window, site.sources)
            .predict(single, run.pool());
    int firstRow = film.firstRow(site.t, z);
    RunLengthMask.Builder scored = new RunLengthMask.Builder(film.volume.size());
    int side = spatial == null ? PlaneWindow.TILE : SPATIAL_SIDE;
    int left = window.left + Math.max(0, width - side) * (number + 1) / (FRAMES + 1);
    int top = window.top + Math.max(0, height - side) * (number + 1) / (FRAMES + 1);
    for (int y = top;
        y < top + Math.min(height, side);
        y += spatial == null ? 1 + width * height / MOST_SAMPLES : 1) {
      scored.add(firstRow + y, left, left + Math.min(width, side));
    }
    RunLengthMask.Builder hidden = new RunLengthMask.Builder(film.volume.size());
    for (int row = film.firstRow(Math.min(site.t, site.sources[0] + 1), 0);
        spatial != null
            && row
                < film.firstRow(
                    Math.max(site.t + 1, site.sources[Math.min(1, site.sources.length - 1)]), 0);
        row++) {
      hidden.add(row, 0, film.width);
    }
    RunLengthMask none = new RunLengthMask.Builder(film.volume.size()).build();
    MaskedVolume volume =
        new DerivedVolume(
            film.volume,
            c -> c == channel ? scored.build().minus(film.volume.missing(c)) : none,
            c -> film.volume.missing(c).union(hidden.build()));
    return MotionFill.heldOutSamples(film, volume, site.t, z, window, motion, spatial, run)
        .get(channel);
  }
}
