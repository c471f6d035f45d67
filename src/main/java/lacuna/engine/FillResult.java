package lacuna.engine;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import lacuna.region.ConvergenceTrace;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.region.MaskedImage;
import lacuna.solver.SolverOutcome;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.jspecify.annotations.Nullable;

/** What a fill did. The run and its method write it, and the public report then reads it. */
public final class FillResult implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The parameters in force, by their keys. */
  public final LinkedHashMap<String, Object> parameters = new LinkedHashMap<>();

  /** Sentences that the user should see. */
  public final ArrayList<String> notes = new ArrayList<>();

  /** The number of samples that each estimator filled. A blended sample is shared among several. */
  public final TreeMap<String, Double> estimators = new TreeMap<>();

  /** The expected error of each channel that has one, by the channel's absolute position. */
  public final TreeMap<Integer, SquaredErrors> errors = new TreeMap<>();

  public long unknownPixels;
  public SolverOutcome outcome = SolverOutcome.NOTHING;
  public double seconds;

  /** Whether the method estimates its own error. */
  public boolean estimatesError;

  /** Whether holes were filled along the motion of other frames. */
  boolean followedMotion;

  /** The name of the quantity that {@link #traces} follow. */
  public String measure = "";

  public transient List<ConvergenceTrace> traces = Collections.emptyList();

  /** The expected RMS error of each pixel, if it was asked for. */
  public transient @Nullable Img<FloatType> uncertainty;

  /** Adds the result of another part of the same fill, except for its traces and its map. */
  public void add(FillResult part) {
    Object axes = parameters.getOrDefault("axes", "");
    part.parameters.forEach(parameters::putIfAbsent);
    String both = axes + String.valueOf(part.parameters.get("axes"));
    parameters.put(
        "axes", "xy" + (both.contains("z") ? "z" : "") + (both.contains("t") ? "t" : ""));
    // The notes of a part that had nothing to fill, such as that its mask is empty, are not true of
    // the whole.
    if (unknownPixels == 0) {
      notes.clear();
    }
    for (String note : part.notes) {
      if ((part.unknownPixels > 0 || unknownPixels == 0)
          && notes.stream()
              .map(FillResult::withoutNumbers)
              .noneMatch(withoutNumbers(note)::equals)) {
        notes.add(note);
      }
    }
    part.estimators.forEach((name, samples) -> estimators.merge(name, samples, Double::sum));
    part.errors.forEach((channel, sum) -> errors.merge(channel, sum, SquaredErrors::plus));
    unknownPixels += part.unknownPixels;
    outcome = outcome.and(part.outcome);
    seconds += part.seconds;
    estimatesError |= part.estimatesError;
  }

  /**
   * Takes account of a share of the samples that was filled again, each from its own plane.
   *
   * @param notesOnData the notes that hold however the image is filled
   */
  void replace(double share, FillResult again, List<String> notesOnData) {
    estimators.replaceAll((name, samples) -> (1 - share) * samples);
    again.estimators.forEach((name, samples) -> estimators.merge(name, samples, Double::sum));
    outcome = outcome.and(again.outcome);
    if (share == 1) {
      parameters.put("axes", "xy");
      notes.retainAll(notesOnData);
    }
    again.notes.stream().filter(note -> !notes.contains(note)).forEachOrdered(notes::add);
  }

  /** Sets the expected error of some of an image's channels from that of each filled pixel. */
  void sumErrors(MaskedImage image, ErrorMap map, IntPredicate channels) {
    errors.clear();
    for (ImageVolume plane : image.volumes("", false)) {
      if (channels.test(plane.imageChannel(0))) {
        errors.merge(
            plane.absoluteChannel(0),
            SquaredErrors.of(map.of(plane), 0, plane.wanted(0)),
            SquaredErrors::plus);
      }
    }
  }

  private static String withoutNumbers(String note) {
    return note.replaceAll("-?\\d[-+.e\\d]*", "");
  }

  /** Returns the expected RMS error over all channels. */
  public double estimatedRmse() {
    return errors.values().stream().reduce(SquaredErrors.NONE, SquaredErrors::plus).rms();
  }
}
