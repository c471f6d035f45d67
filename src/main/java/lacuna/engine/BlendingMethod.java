package lacuna.engine;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import lacuna.core.HeapGuard;
import lacuna.core.RunContext;
import lacuna.region.AuxiliaryImage;
import lacuna.region.ImageVolume;
import lacuna.region.MaskValues;
import lacuna.solver.MaskedVolume;
import lacuna.solver.auto.BlendStatistics;
import lacuna.solver.candidate.BlendCandidate;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * {@code auto} and {@code adaptive}: a {@link SpatialBlend}, and in a film or a stack a {@link
 * FilmBlend} on top of it.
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
        : new LearnedModels(spatial.models, film.route, film.blends);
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
      List<ImageVolume> volumes, FillRequest request, FillResult result, RunContext run) {
    FilmBlend film = FilmBlend.of(volumes.get(0), request, run);
    SpatialBlend spatial = new SpatialBlend(film == null ? volumes : film.spatialVolumes());
    spatial.requireHeap(run.pool().threads());
    Function<ImageVolume, MaskedVolume.Access> deviations =
        deviations(volumes.get(0), request, result);
    double learned = request.models != null || spatial.pixels() == 0 ? 0 : spatial.learningShare();
    learn(spatial, film, request, result.notes::add, run.part(0, learned));
    boolean moves = film != null && film.hasWork();
    double filled = !moves ? 1 : spatial.pixels() == 0 ? 0 : (1 + learned) / 2;
    BlendStatistics statistics = spatial.fill(deviations, run.part(learned, filled));
    result.outcome = statistics.outcome();

    double fromOtherFrames = 0;
    if (film != null) {
      result.parameters.put("axes", ("XY" + film.route.spatialAxes).toLowerCase(Locale.ROOT));
      if (moves) {
        film.fill(spatial.models, deviations, run.part(filled, 1));
        fromOtherFrames = film.report(crossValidates, result);
      }
    }
    long samples = 0;
    for (ImageVolume volume : volumes) {
      for (int c = 0; c < volume.channels(); c++) {
        samples += volume.wanted(c).pixels();
        if (crossValidates) {
          result.errors.merge(
              volume.absoluteChannel(c),
              SquaredErrors.of(deviations.apply(volume), c, volume.wanted(c)),
              SquaredErrors::plus);
        }
      }
    }
    result.estimatesError = crossValidates;
    for (BlendCandidate candidate : BlendCandidate.values()) {
      result.estimators.put(
          candidate.label(), (1 - fromOtherFrames) * samples * statistics.share(candidate));
    }
    if (crossValidates && fromOtherFrames < 0.5) {
      result.notes.addAll(statistics.notes());
    }
  }

  /**
   * Returns where the filled pixels' expected errors go: into the result's map, if one is asked
   * for.
   */
  private static Function<ImageVolume, MaskedVolume.Access> deviations(
      ImageVolume any, FillRequest request, FillResult result) {
    if (!request.uncertainty) {
      MaskValues values = new MaskValues(any.image());
      return volume -> volume.access(values);
    }
    long[] dimensions = any.imageDimensions();
    HeapGuard.require((double) Float.BYTES * Intervals.numElements(dimensions));
    result.uncertainty = PlanarImgs.floats(dimensions);
    AuxiliaryImage map = new AuxiliaryImage("uncertainty map", result.uncertainty, dimensions);
    return volume -> volume.access(map);
  }
}
