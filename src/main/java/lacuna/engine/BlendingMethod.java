package lacuna.engine;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.solver.auto.BlendStatistics;
import lacuna.solver.candidate.BlendCandidate;
import lacuna.solver.motion.DriftTrack;
import lacuna.solver.motion.Film;
import lacuna.solver.motion.LostFrameErrors;
import org.jspecify.annotations.Nullable;

/**
 * The methods {@code auto} and {@code adaptive}. Both first fill each hole from its surroundings,
 * with a weighted mean of several estimators ({@link SpatialBlend}). In a film or a stack they then
 * mix in what other planes show along the motion ({@link FilmBlend}). {@code auto} fits the weights
 * by cross-validation, and {@code adaptive} uses fixed ones.
 */
final class BlendingMethod implements InpaintingMethod {
  private final boolean crossValidates;

  private BlendingMethod(boolean crossValidates) {
    this.crossValidates = crossValidates;
  }

  static BlendingMethod crossValidated() {
    return new BlendingMethod(true);
  }

  static BlendingMethod withDefaultWeights() {
    return new BlendingMethod(false);
  }

  @Override
  public boolean accepts(MethodCapability option) {
    return option == MethodCapability.MODEL
        || (option == MethodCapability.UNCERTAINTY && crossValidates);
  }

  /** Learns, or takes from the request what fits, and leaves the image as it is. */
  LearnedModels learn(
      List<ImageVolume> volumes, FillRequest request, Consumer<String> notes, RunContext run) {
    FilmBlend film = FilmBlend.of(volumes.get(0), request, run);
    SpatialBlend spatial = new SpatialBlend(film == null ? volumes : film.spatialVolumes());
    learn(spatial, film, request, notes, run);
    if (film == null
        && request.models != null
        && request.models.route == null
        && spatial.models.equals(request.models.spatial)) {
      return request.models;
    }
    return film == null
        ? new LearnedModels(spatial.models, null, Collections.emptyMap())
        : new LearnedModels(spatial.models, film.route, film.blendsByAbsoluteChannel());
  }

  private void learn(
      SpatialBlend spatial,
      @Nullable FilmBlend film,
      FillRequest request,
      Consumer<String> notes,
      RunContext run) {
    spatial.learn(request, crossValidates, notes, run);
    if (film != null) {
      film.learn(spatial.models, run);
    }
  }

  @Override
  public void fill(
      List<ImageVolume> volumes,
      FillRequest request,
      FillResult result,
      ErrorMap errors,
      RunContext run) {
    FilmBlend film = FilmBlend.of(volumes.get(0), request, run);
    SpatialBlend spatial = new SpatialBlend(film == null ? volumes : film.spatialVolumes());
    spatial.requireHeap(run.pool().threads());

    double learned = request.models != null || spatial.pixels() == 0 ? 0 : spatial.learningShare();
    learn(spatial, film, request, result.notes::add, run.part(0, learned));
    boolean moves = film != null && film.hasWork();
    double filled = !moves ? 1 : spatial.pixels() == 0 ? 0 : (1 + learned) / 2;
    BlendStatistics statistics = spatial.fill(errors, run.part(learned, filled));
    result.outcome = statistics.outcome();

    double fromOtherFrames = 0;
    if (film != null) {
      result.parameters.put("axes", ("XY" + film.route.spatialAxes).toLowerCase(Locale.ROOT));
      if (moves) {
        film.fill(spatial.models, errors, run.part(filled, 1));
        fromOtherFrames = film.report(crossValidates, result);
      }
    }
    result.followedMotion = film != null && !film.blends.isEmpty();
    if (crossValidates) {
      raiseErrorsOfLostPlanes(volumes, film, errors, run.pool());
    }
    long samples = volumes.stream().mapToLong(ImageVolume::wantedSamples).sum();
    result.estimatesError = crossValidates;
    for (BlendCandidate candidate : BlendCandidate.values()) {
      result.estimators.put(
          candidate.label(), (1 - fromOtherFrames) * samples * statistics.share(candidate));
    }
    if (crossValidates && fromOtherFrames < 0.5) {
      result.notes.addAll(statistics.notes());
    }
  }

  private static void raiseErrorsOfLostPlanes(
      List<ImageVolume> volumes, @Nullable FilmBlend film, ErrorMap errors, WorkerPool pool) {
    if (film != null) {
      film.raiseErrorsOfLostFrames(errors, pool);
      return;
    }
    for (ImageVolume volume : volumes) {
      if (volume.size().length > 2 && volume.wantedSamples() > 0) {
        Film stack = new Film(volume);
        new LostFrameErrors(stack, new DriftTrack(stack)).raise(errors.of(volume), false, pool);
      }
    }
  }

  @Override
  public boolean adaptsToImage() {
    return true;
  }

  @Override
  public boolean continuesSlopes() {
    return true;
  }
}
