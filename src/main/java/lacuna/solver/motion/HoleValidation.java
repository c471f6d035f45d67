package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import lacuna.core.CounterRandom;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;
import lacuna.solver.candidate.VolumeSolver;

/**
 * Cross-validates the prediction of holes from other frames. It hides a copy of every frame's mask,
 * moved a short way to one side by the same shift in all frames. So dust that stays on the sensor
 * is imitated in all frames, and debris that comes and goes only in the frames that have it.
 */
final class HoleValidation {
  private static final int PLANES = 4;
  private static final int MOST_HELD_OUT = 2500;

  /**
   * Other frames are used only if the spatial estimate alone has so many times the squared error.
   */
  private static final double LEAST_GAIN = 1.05;

  private final Film film;
  private final DriftTrack track;
  private final VolumeSolver solver;
  private final SpatialEstimator spatial;

  HoleValidation(Film film, DriftTrack track, VolumeSolver solver, SpatialEstimator spatial) {
    this.film = film;
    this.track = track;
    this.solver = solver;
    this.spatial = spatial;
  }

  /**
   * Returns the blend for each channel in which other frames help, given the holes of frames that
   * are not lost.
   */
  Map<Integer, MotionBlendModel> validate(RunLengthMask[] holes, RunContext run) {
    RunLengthMask any = Arrays.stream(holes).reduce(holes[0], RunLengthMask::union);
    int[] planes =
        IntStream.range(0, any.count()).map(i -> any.row(i) / film.height).distinct().toArray();
    int count = Math.min(PLANES, planes.length);
    List<List<List<MotionSample>>> found =
        new ArrayList<>(Collections.nCopies(count, Collections.emptyList()));
    run.pool()
        .each(
            count,
            (k, worker) ->
                found.set(
                    k,
                    holdOut(
                        planes[(2 * k + 1) * planes.length / (2 * count)],
                        k,
                        holes,
                        any,
                        RunContext.quiet(run.pool().solo()))));
    double[] prior = {0, 0.1, 0.3, 0.1, 0, 0.5};
    Map<Integer, MotionBlendModel> blends = new TreeMap<>();
    for (int c = 0; c < film.channels; c++) {
      List<MotionSample> samples = new ArrayList<>();
      for (List<List<MotionSample>> site : found) {
        samples.addAll(site.isEmpty() ? Collections.emptyList() : site.get(c));
      }
      MotionBlendModel blend = new MotionBlendModel(samples, prior, HolePredictor.FOLLOWING_RIM);
      if (blend.gainOver(HolePredictor.ESTIMATES) > LEAST_GAIN) {
        blends.put(c, blend);
      }
    }
    return blends;
  }

  /**
   * Returns each channel's samples from one plane, or nothing if no other frame shows its holes.
   */
  private List<List<MotionSample>> holdOut(
      int plane, int seed, RunLengthMask[] holes, RunLengthMask any, RunContext run) {
    int t = plane / film.depth;
    int z = plane % film.depth;
    List<PlaneWindow> tiles = PlaneWindow.tiles(any, film.firstRow(t, z));
    PlaneWindow tile =
        tiles.get((int) Math.floorMod(CounterRandom.bits(seed, 0), (long) tiles.size()));
    RunLengthMask site = within(any, t, z, tile);
    int[] shift = clearestShift(site, any, tile, seed);
    PlaneWindow window = tile.move(shift[0], shift[1]).grow(PlaneWindow.MARGIN, film);
    RunLengthMask scored = firstPixels(site.translate(shift));
    MaskedVolume volume =
        new DerivedVolume(
            film.volume,
            c -> scored.intersect(near(holes[c], t).translate(shift)).minus(film.volume.missing(c)),
            c -> film.volume.missing(c).union(near(holes[c], t).translate(shift)));
    Film reduced = new Film(volume);
    if (volume.wantedInAnyChannel().isEmpty() || reduced.isBlank(t)) {
      return Collections.emptyList();
    }
    MotionEstimates[] motion =
        new HolePredictor(reduced, track, t, z, window, solver, run).predict();
    double[] shown = {0};
    for (int c = 0; c < film.channels; c++) {
      float[] coverage = motion[c].coverage;
      window.forEachRun(
          volume.wanted(c),
          film.firstRow(t, z),
          (y, start, end) ->
              IntStream.range(start, end).forEach(x -> shown[0] += coverage[window.index(x, y)]));
    }
    return shown[0] < 0.02 * scored.pixels()
        ? Collections.emptyList()
        : MotionFill.heldOutSamples(film, volume, t, z, window, motion, spatial, run);
  }

  private RunLengthMask within(RunLengthMask set, int t, int z, PlaneWindow window) {
    RunLengthMask.Builder part = new RunLengthMask.Builder(set.size());
    window.forEachRun(
        set, film.firstRow(t, z), (y, start, end) -> part.add(film.firstRow(t, z) + y, start, end));
    return part.build();
  }

  /** Returns the part of a set that lies in the frames within reach of one. */
  private RunLengthMask near(RunLengthMask set, int t) {
    RunLengthMask.Builder part = new RunLengthMask.Builder(set.size());
    int end = set.seek(film.firstRow(t + MotionFill.REACH + 1, 0), 0);
    for (int i = set.seek(film.firstRow(t - MotionFill.REACH, 0), 0); i < end; i++) {
      part.add(set.row(i), set.start(i), set.end(i));
    }
    return part.build();
  }

  private static RunLengthMask firstPixels(RunLengthMask set) {
    RunLengthMask.Builder part = new RunLengthMask.Builder(set.size());
    for (int i = 0, pixels = 0;
        i < set.count() && pixels < MOST_HELD_OUT;
        pixels += set.length(i++)) {
      part.add(set.row(i), set.start(i), set.end(i));
    }
    return part.build();
  }

  /**
   * Tries ever longer shifts, and takes the first that is nearly clear of the real holes, or the
   * clearest.
   */
  private int[] clearestShift(RunLengthMask site, RunLengthMask any, PlaneWindow tile, int seed) {
    int[] best = new int[site.dimensions()];
    long most = 0;
    RunLengthMask taken =
        StencilShape.disc(4)
            .dilate(
                within(
                    any,
                    site.row(0) / film.height / film.depth,
                    site.row(0) / film.height % film.depth,
                    tile.grow(2 * PlaneWindow.TILE, film)));
    for (int attempt = 0; attempt < 40 && most < 0.85 * site.pixels(); attempt++) {
      double angle = 2 * Math.PI * CounterRandom.uniform(seed, attempt + 1L);
      double length = 13 + 3.0 * attempt;
      int[] shift = new int[best.length];
      shift[0] = (int) (length * StrictMath.cos(angle));
      shift[1] = (int) (length * StrictMath.sin(angle));
      RunLengthMask moved = site.translate(shift);
      long clear =
          moved.pixels()
              - moved.intersect(taken).pixels()
              + (moved.pixels() - moved.intersect(any).pixels()) / 10;
      if (clear > most) {
        most = clear;
        best = shift;
      }
    }
    return best;
  }
}
