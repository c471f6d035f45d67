package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;
import lacuna.solver.candidate.VolumeSolver;
import org.jspecify.annotations.Nullable;

/**
 * Fills a film from its other frames, following the motion between them. A hole, which has already
 * been filled from its surroundings, is blended with what other frames show at that place. A frame
 * that is wholly lost is predicted from the frames before and after it.
 */
public final class MotionFill {
  /** The farthest frame that informs a hole. */
  public static final int REACH = 16;

  private final Film film;
  private final DriftTrack track;
  private final VolumeSolver solver;

  /** The sum over the filled samples of the weight that other frames have. */
  private final DoubleAdder fromOtherFrames = new DoubleAdder();

  private boolean untested;
  private boolean unrelated;

  public MotionFill(Film film, DriftTrack track, VolumeSolver solver) {
    this.film = film;
    this.track = track;
    this.solver = solver;
  }

  /** Returns each channel's pixels to fill in frames that are not lost. */
  private RunLengthMask[] holes() {
    RunLengthMask[] holes = new RunLengthMask[film.channels];
    Arrays.setAll(holes, c -> film.volume.wanted(c).inRows(row -> !film.isLostRow(c, row)));
    return holes;
  }

  /** Returns a blend for each channel in whose holes other frames help. */
  public Map<Integer, MotionBlendModel> validateHoles(SpatialEstimator spatial, RunContext run) {
    return new HoleValidation(film, track, solver, spatial).validate(holes(), run);
  }

  /**
   * Blends the holes with the prediction from other frames.
   *
   * @param deviations gives a thread access to each filled pixel's expected error, which is updated
   */
  public void fillHoles(
      Map<Integer, MotionBlendModel> blends,
      Supplier<MaskedVolume.Access> deviations,
      RunContext run) {
    RunLengthMask[] holes = holes();
    RunLengthMask any =
        blends.keySet().stream()
            .map(c -> holes[c])
            .reduce(new RunLengthMask.Builder(film.volume.size()).build(), RunLengthMask::union);
    forEachTile(
        any,
        run,
        (t, z, tile, own) -> {
          PlaneWindow window = tile.grow(PlaneWindow.MARGIN, film);
          MotionEstimates[] motion =
              new HolePredictor(film, track, t, z, window, solver, own).predict();
          blends.forEach(
              (c, blend) ->
                  write(
                      c,
                      holes[c],
                      film.firstRow(t, z),
                      tile,
                      window,
                      motion[c],
                      blend,
                      true,
                      1,
                      deviations.get()));
        });
  }

  /**
   * Predicts the lost frames.
   *
   * @param spatial the estimator that has filled them already, if one has
   */
  public void fillFrames(
      @Nullable SpatialEstimator spatial,
      Supplier<MaskedVolume.Access> deviations,
      RunContext run) {
    FrameValidation validation = new FrameValidation(film, track);
    List<int[]> lost = film.lostFrames();
    // Frames with like gaps in one stretch of the film share a validation.
    Map<String, MotionBlendModel> blends = new HashMap<>();
    Map<String, Double> spans = new HashMap<>();
    for (int k = 0; k < lost.size(); k++) {
      int c = lost.get(k)[0];
      int t = lost.get(k)[1];
      int[] gaps = FrameValidation.gaps(film, c, t);
      String key =
          c
              + " "
              + t / (4 * REACH)
              + " "
              + Math.min(gaps[0], gaps[1])
              + " "
              + Math.max(gaps[0], gaps[1]);
      if (!blends.containsKey(key)) {
        List<FrameValidation.Site> sites = validation.steadySites(c, t, gaps);
        List<MotionSample> samples = validation.samples(c, sites, spatial, true, run);
        double[] prior = new double[FramePredictor.ESTIMATES + 1];
        prior[FramePredictor.ALONG_MOTION] = 1;
        blends.put(key, new MotionBlendModel(samples, prior, -1));
        spans.put(
            key,
            sites.stream()
                .mapToDouble(site -> site.span)
                .average()
                .orElse(FrameValidation.span(gaps)));
        untested |= samples.isEmpty();
      }
      MotionBlendModel blend = Objects.requireNonNull(blends.get(key));
      double longer = FrameValidation.span(gaps) / Objects.requireNonNull(spans.get(key));
      int[] sources = track.withoutJumps(t, FramePredictor.sources(film, c, t, gaps));
      unrelated |= sources.length > 1 && !track.areRelated(sources[0], sources[1]);
      RunLengthMask wanted = film.wantedIn(c, t);
      forEachTile(
          wanted,
          run.part((double) k / lost.size(), (k + 1.0) / lost.size()),
          (frame, z, tile, own) -> {
            PlaneWindow window = tile.grow(PlaneWindow.MARGIN, film);
            MotionEstimates motion =
                new FramePredictor(film, track, t, z, window, sources).predict(true, own.pool())[c];
            write(
                c,
                wanted,
                film.firstRow(t, z),
                tile,
                window,
                motion,
                blend,
                spatial != null,
                longer,
                deviations.get());
          });
    }
  }

  public boolean hasLostFrames() {
    return !film.lostFrames().isEmpty();
  }

  /**
   * Returns the number of filled samples that came from other frames, each counted by their weight.
   */
  public long samplesFromOtherFrames() {
    return Math.round(fromOtherFrames.sum());
  }

  /** Returns whether a lost frame was predicted although no known frame could be held out. */
  public boolean isUntested() {
    return untested;
  }

  /** Returns whether a lost frame lies between frames that have next to nothing in common. */
  public boolean hasUnrelatedFrames() {
    return unrelated;
  }

  private interface TileTask {
    void run(int t, int z, PlaneWindow tile, RunContext own);
  }

  private void forEachTile(RunLengthMask set, RunContext run, TileTask task) {
    List<Consumer<RunContext>> tasks = new ArrayList<>();
    IntStream.range(0, set.count())
        .map(i -> set.row(i) / film.height)
        .distinct()
        .forEach(
            plane -> {
              for (PlaneWindow tile : PlaneWindow.tiles(set, plane * film.height)) {
                tasks.add(own -> task.run(plane / film.depth, plane % film.depth, tile, own));
              }
            });
    AtomicInteger done = new AtomicInteger();
    run.pool()
        .each(
            tasks.size(),
            (i, worker) -> {
              tasks.get(i).accept(RunContext.quiet(run.pool().solo()));
              run.progress((double) done.incrementAndGet() / tasks.size());
            });
  }

  /**
   * Writes the blend at a tile's pixels.
   *
   * @param filled whether those hold a spatial estimate
   * @param longer how many times longer the gap in time is than those that were held out
   */
  private void write(
      int c,
      RunLengthMask pixels,
      int firstRow,
      PlaneWindow tile,
      PlaneWindow window,
      MotionEstimates motion,
      MotionBlendModel blend,
      boolean filled,
      double longer,
      MaskedVolume.Access deviations) {
    MaskedVolume.Access image = film.volume.access();
    double[] values = new double[tile.width];
    double[] errors = new double[tile.width];
    double unit = film.unit(c) / film.volume.gain(c);
    tile.forEachRun(
        pixels,
        firstRow,
        (y, start, end) -> {
          image.read(c, firstRow + y, start, end - start, values);
          deviations.read(c, firstRow + y, start, end - start, errors);
          double share = 0;
          for (int i = 0; i < end - start; i++) {
            MotionSample sample =
                new MotionSample(
                    motion,
                    window.index(start + i, y),
                    film.scale(c, values[i]),
                    filled ? Math.pow(errors[i] / unit, 2) : Double.NaN);
            if (sample.coverage > 0) {
              values[i] = film.unscale(c, blend.value(sample));
              errors[i] =
                  unit
                      * Math.sqrt(
                          blend.variance(sample)
                              + (Math.sqrt(longer) - 1) * blend.constantVariance());
              share += 1 - blend.spatialShare(sample);
            }
          }
          fromOtherFrames.add(Math.rint(1024 * share) / 1024);
          image.write(c, firstRow + y, start, end - start, values);
          deviations.write(c, firstRow + y, start, end - start, errors);
        });
  }

  /**
   * Returns each channel's samples at the held-out pixels: those that {@code volume} asks to fill.
   */
  static List<List<MotionSample>> heldOutSamples(
      Film film,
      MaskedVolume volume,
      int t,
      int z,
      PlaneWindow window,
      MotionEstimates[] motion,
      @Nullable SpatialEstimator spatial,
      RunContext run) {
    double[][] values = new double[film.channels][window.pixels()];
    double[][] deviations = new double[film.channels][window.pixels()];
    if (spatial != null) {
      spatial.estimate(volume, t, z, window, values, deviations, run);
    }
    MaskedPlane truth = film.read(t, z, window);
    List<List<MotionSample>> samples = new ArrayList<>();
    for (int channel = 0; channel < film.channels; channel++) {
      int c = channel;
      List<MotionSample> own = new ArrayList<>();
      window.forEachRun(
          volume.wanted(c),
          film.firstRow(t, z),
          (y, start, end) -> {
            for (int i = window.index(start, y); i < window.index(end, y); i++) {
              if (truth.weights[c][i] > 0) {
                double variance =
                    spatial == null
                        ? Double.NaN
                        : Math.pow(deviations[c][i] * volume.gain(c) / film.unit(c), 2);
                MotionSample sample =
                    new MotionSample(motion[c], i, film.scale(c, values[c][i]), variance);
                sample.truth = truth.values[c][i];
                own.add(sample);
              }
            }
          });
      samples.add(own);
    }
    return samples;
  }
}
