package lacuna.engine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.region.MaskedImage;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.motion.DriftTrack;
import lacuna.solver.motion.Film;
import lacuna.solver.motion.FrameCycle;
import lacuna.solver.motion.LostFrameErrors;
import lacuna.solver.motion.MotionBlendModel;
import lacuna.solver.motion.MotionFill;
import lacuna.solver.motion.SpatialEstimator;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@code auto} and {@code adaptive} that follows the motion along an image's frames or
 * slices.
 */
final class FilmBlend {
  final SequenceRoute route;

  /**
   * The blend with other frames for each channel in which they help, once {@link #learn} has run.
   */
  final Map<Integer, MotionBlendModel> blends = new TreeMap<>();

  private final MaskedImage image;
  private final FillRequest request;
  private final List<ImageVolume> volumes;
  private final List<Film> films = new ArrayList<>();
  private final List<DriftTrack> tracks = new ArrayList<>();
  private final List<MotionFill> fills = new ArrayList<>();

  private FilmBlend(
      char axis, List<ImageVolume> whole, String linked, FillRequest request, RunContext run) {
    this.request = request;
    image = whole.get(0).image();
    SequenceRoute given = givenRoute(request, axis);
    int cycle =
        given != null
            ? given.cycle
            : request.models != null ? 1 : FrameCycle.length(new Film(whole.get(0)));
    List<ImageVolume> phases = phases(whole, cycle);
    volumes = phases.isEmpty() ? whole : phases;
    for (ImageVolume volume : volumes) {
      Film film = new Film(volume);
      DriftTrack track = new DriftTrack(film);
      films.add(film);
      tracks.add(track);
      fills.add(new MotionFill(film, track, SpatialBlend.PIECEWISE));
    }
    if (given != null) {
      route = given;
    } else if (request.models != null) {
      route = SequenceRoute.still(axis, linked);
    } else if (!phases.isEmpty()) {
      route = SequenceRoute.cycling(axis, linked, cycle);
    } else {
      route =
          SequenceRoute.of(axis, linked, request.axes != null, films.get(0), tracks.get(0), run);
    }
  }

  /**
   * Splits films that cycle through several kinds of frame into one film for each kind that has
   * damage. Returns none if there is no cycle, or if some kind has no known pixel.
   */
  private static List<ImageVolume> phases(List<ImageVolume> films, int cycle) {
    List<ImageVolume> phases = new ArrayList<>();
    for (ImageVolume film : films) {
      int frames = film.size()[film.size().length - 1];
      for (int first = 0; cycle > 1 && first < Math.min(cycle, frames); first++) {
        ImageVolume phase = film.everyNthFrame(first, cycle);
        if (phase.missingInAnyChannel().isAll() && phase.wantedSamples() > 0) {
          return new ArrayList<>();
        } else if (phase.wantedSamples() > 0) {
          phases.add(phase);
        }
      }
    }
    return phases;
  }

  /** Returns null unless the image has damage, and an axis along which it may move. */
  static @Nullable FilmBlend of(ImageVolume any, FillRequest request, RunContext run) {
    char axis = SequenceRoute.axisOf(any.image(), request);
    if (axis == 0) {
      return null;
    }
    // Motion is shared by all channels, even if each is filled from itself alone.
    List<ImageVolume> damaged =
        any
            .image()
            .volumes(axis == 'T' && any.image().size('Z') > 1 ? "ZT" : String.valueOf(axis), true)
            .stream()
            .filter(volume -> !volume.wantedInAnyChannel().isEmpty())
            .map(volume -> request.vectorial ? volume.balanced() : volume)
            .collect(Collectors.toList());
    return damaged.isEmpty() ? null : new FilmBlend(axis, damaged, any.along(), request, run);
  }

  private static @Nullable SequenceRoute givenRoute(FillRequest request, char axis) {
    SequenceRoute given = request.models == null ? null : request.models.route;
    return given != null && given.axis == axis ? given : null;
  }

  /**
   * Returns the volumes for the spatial estimators, with nothing to fill in planes that are left to
   * the motion.
   */
  List<ImageVolume> spatialVolumes() {
    BitSet lost = new BitSet();
    for (int k = 0; !route.fillsLostSpatially && k < films.size(); k++) {
      ImageVolume volume = volumes.get(k);
      RunLengthMask grid = volume.wanted(0);
      for (int c = 0; c < volume.channels(); c++) {
        for (int row = 0; row < grid.rows(); row += grid.size(1)) {
          lost.set(volume.planeOf(c, row), films.get(k).isLostRow(c, row));
        }
      }
    }
    return image.volumes(route.spatialAxes, request.vectorial).stream()
        .map(volume -> volume.skipping(lost))
        .collect(Collectors.toList());
  }

  private SpatialEstimator spatial(Map<Integer, BlendModel> models) {
    return new HeldOutSpatialFill(
        c -> models.get(volumes.get(0).absoluteChannel(c)),
        volumes.get(0).along(),
        route.spatialAxes,
        request.vectorial);
  }

  /** Takes the blends from the request, or finds them on the first film. */
  void learn(Map<Integer, BlendModel> models, RunContext run) {
    if (request.models != null && route.followsMotion) {
      for (int c = 0; c < volumes.get(0).channels(); c++) {
        MotionBlendModel blend = request.models.motion.get(volumes.get(0).absoluteChannel(c));
        if (blend != null) {
          blends.put(c, blend);
        }
      }
    } else if (route.followsMotion) {
      blends.putAll(fills.get(0).validateHoles(spatial(models), run));
    }
  }

  /** Returns the blends by the channels' numbers in the whole image. */
  Map<Integer, MotionBlendModel> blendsByAbsoluteChannel() {
    Map<Integer, MotionBlendModel> absolute = new TreeMap<>();
    blends.forEach((c, blend) -> absolute.put(volumes.get(0).absoluteChannel(c), blend));
    return absolute;
  }

  /** Returns whether there is anything to predict from other frames. */
  boolean hasWork() {
    return route.followsMotion
        && (!blends.isEmpty() || fills.stream().anyMatch(MotionFill::hasLostFrames));
  }

  /**
   * Fills the films, after the spatial estimators, and updates each filled pixel's expected error.
   */
  void fill(Map<Integer, BlendModel> models, ErrorMap deviations, RunContext run) {
    for (int k = 0; k < fills.size(); k++) {
      ImageVolume volume = volumes.get(k);
      RunContext part = run.part((double) k / fills.size(), (k + 1.0) / fills.size());
      double split = blends.isEmpty() ? 0 : fills.get(k).hasLostFrames() ? 0.7 : 1;
      fills.get(k).fillHoles(blends, () -> deviations.of(volume), part.part(0, split));
      fills
          .get(k)
          .fillFrames(
              route.fillsLostSpatially ? spatial(models) : null,
              () -> deviations.of(volume),
              part.part(split, 1));
    }
  }

  /** Raises the expected errors of lost frames where cross-validation could not measure them. */
  void raiseErrorsOfLostFrames(ErrorMap errors, WorkerPool pool) {
    for (int k = 0; k < films.size(); k++) {
      new LostFrameErrors(films.get(k), tracks.get(k))
          .raise(errors.of(volumes.get(k)), !route.fillsLostSpatially, pool);
    }
  }

  /** Enters in a result what other frames gave. Returns their share of the fill. */
  double report(boolean expectsError, FillResult result) {
    long samples = volumes.stream().mapToLong(ImageVolume::wantedSamples).sum();
    double share =
        (double) fills.stream().mapToLong(MotionFill::samplesFromOtherFrames).sum() / samples;
    String planes = route.axis == 'T' ? "frames" : "slices";
    result.estimators.put("other " + planes, share * samples);
    long percent = Math.round(100 * share);
    String linked =
        route.spatialAxes.indexOf(route.axis) < 0
            ? route.spatialAxes + route.axis
            : route.spatialAxes;
    result.parameters.put("axes", ("XY" + linked).toLowerCase(Locale.ROOT));
    result.notes.add(
        percent
            + "% of the fill was taken from other "
            + planes
            + ", along their motion. axes=xy keeps each to itself.");
    if (route.cycle > 1) {
      result.notes.add(
          "The "
              + planes
              + " repeat in a cycle of "
              + route.cycle
              + ", so each was filled from those of its own kind.");
    }
    if (fills.stream().anyMatch(MotionFill::hasUnrelatedFrames)) {
      result.notes.add(
          "The "
              + planes
              + " around a lost one have little in common. If they are different fields, its fill means nothing.");
    }
    if (expectsError && fills.stream().anyMatch(MotionFill::isUntested)) {
      result.notes.add(
          "Too few "
              + planes
              + " are known to test the prediction on, so the error cannot be estimated reliably here.");
    }
    return share;
  }
}
