package lacuna.engine;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.core.RunContext;
import lacuna.region.ErrorMap;
import lacuna.region.ImageVolume;
import lacuna.solver.label.LabelFill;

/**
 * Sends the channels that hold labels to the {@link LabelFill}, and the others to the method that
 * was asked for. A method that follows one stated rule, such as {@code harmonic}, follows it in
 * every channel, since that is what it was chosen for.
 */
final class LabelRouting {
  private final FillPlan plan;
  private final boolean[] labels;

  LabelRouting(FillPlan plan, boolean[] labels) {
    this.plan = plan;
    this.labels = labels;
  }

  /** Returns whether a channel is filled as labels. */
  boolean holdsLabels(int channel) {
    return labels[channel] && plan.method.adaptsToImage();
  }

  void fill(
      List<ImageVolume> volumes,
      FillRequest request,
      FillResult result,
      ErrorMap errors,
      RunContext run) {
    List<ImageVolume> labelled =
        volumes.stream()
            .filter(volume -> holdsLabels(volume.imageChannel(0)))
            .collect(Collectors.toList());
    if (labelled.size() < volumes.size()) {
      // The method gets all channels, since they may share their motion. Labels are overwritten
      // below.
      plan.method.fill(volumes, request, result, errors, run);
      if (result.estimators.isEmpty() && (result.unknownPixels > 0 || plan.method.denoises())) {
        result.estimators.put(plan.key, Math.max(1, (double) result.unknownPixels));
      }
    }
    for (int k = 0; k < labelled.size(); k++) {
      RunContext part = run.part((double) k / labelled.size(), (k + 1.0) / labelled.size());
      result.estimators.merge(
          "likeliest label", (double) labelled.get(k).wantedInAnyChannel().pixels(), Double::sum);
      fillLabels(labelled.get(k), errors, part);
    }
    if (!labelled.isEmpty()) {
      result.parameters.put("labels", true);
      result.notes.add(
          "The image holds labels or is binary, so each hole was filled only with values from its rim.");
    } else if (IntStream.range(0, labels.length).anyMatch(c -> labels[c])) {
      result.notes.add(
          "The image looks like labels or a binary image, and "
              + plan.key
              + " gives values between them. Use auto to keep to the values that occur.");
    }
  }

  private static void fillLabels(ImageVolume volume, ErrorMap errors, RunContext run) {
    if (volume.wantedInAnyChannel().isEmpty()) {
      return;
    }
    LabelFill.fill(volume, errors.of(volume), SpatialBlend.PIECEWISE, run);
    // If each plane numbers its objects anew, only a plane without any data needs the others.
    if (volume.size().length > 2 && !LabelFill.labelsPersist(volume)) {
      for (ImageVolume plane : volume.planes()) {
        if (!plane.wantedInAnyChannel().isEmpty() && !plane.missingInAnyChannel().isAll()) {
          LabelFill.fill(plane, errors.of(plane), SpatialBlend.PIECEWISE, run.part(1, 1));
        }
      }
    }
  }
}
