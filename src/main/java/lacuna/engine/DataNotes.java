package lacuna.engine;

import java.util.List;
import java.util.Locale;
import lacuna.core.IntensityHistogram;
import lacuna.core.IntensityRange;
import lacuna.region.ImageVolume;
import lacuna.region.MaskedImage;
import lacuna.solver.SolverParameter;

/**
 * Writes the notes for the user that any method may need: which pixels were not used as data, and
 * why a result may not be what was expected.
 */
final class DataNotes {
  private DataNotes() {}

  /** Adds the notes on a run that is about to start. */
  static void before(
      FillPlan plan,
      MaskedImage image,
      List<ImageVolume> volumes,
      boolean keptToPlanes,
      FillResult result) {
    List<String> notes = result.notes;
    if (keptToPlanes) {
      notes.add(plan.key + " is defined in the plane, so it worked plane by plane.");
    }
    if (!Double.isNaN(image.noDataValue())) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The value %.3g looks like a no-data marker, so its pixels were not used as data. They stay as they are; give nodata or mask them to fill them too.",
              image.noDataValue()));
    }
    if (plan.request.lambdaImage != null
        && plan.request.parameters.containsKey(SolverParameter.LAMBDA)) {
      notes.add(
          "lambda was not used, because the lambda image gives each pixel its own. Multiply that image to scale it.");
    }
    if (!plan.method.keepsCounts() && countsFewPhotons(volumes)) {
      notes.add(
          "The background holds only a few counts to a pixel, where "
              + plan.key
              + " does not keep the mean, and can lose nearly all counts. Use auto or harmonic to measure intensities.");
    }
    if (result.unknownPixels == 0) {
      notes.add(
          plan.method.denoises()
              ? "The mask is empty: nothing was filled, and the image was only denoised."
              : "The mask is empty: nothing was filled, and the result is a copy of the image.");
    }
  }

  private static boolean countsFewPhotons(List<ImageVolume> volumes) {
    for (int i = 0, seen = 0; i < volumes.size() && seen < 4; i++) {
      ImageVolume volume = volumes.get(i);
      if (!volume.wanted(0).isEmpty()) {
        seen++;
        if (volume.photons(0).wholeCount() > 0 && volume.photons(0).isPhotonLimited()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Adds the notes on a run that has ended. */
  static void after(FillPlan plan, MaskedImage image, FillResult result) {
    if (plan.request.noise && !plan.addsNoise()) {
      result.notes.add("No noise was added, since copied texture brings its own.");
    }
    if (!result.parameters.containsKey("labels")) {
      noteOutliers(image, result.notes);
    }
    if (!result.outcome.converged()) {
      result.notes.add(
          plan.key
              + " stopped after "
              + result.outcome.iterations()
              + " iterations without converging. Allow more iterations or a larger tolerance.");
    }
  }

  /** Adds a note on the outliers in the channels that the run has had to read in full. */
  private static void noteOutliers(MaskedImage image, List<String> notes) {
    for (IntensityHistogram histogram : image.histogramsMade()) {
      IntensityRange all = histogram.range();
      IntensityRange inliers = histogram.inlierRange();
      if (inliers.span() < all.span()) {
        notes.add(
            String.format(
                Locale.ROOT,
                "Some known pixels, such as those at %.6g, lie far outside the others' range of %.6g to %.6g. They were left out of the image's statistics. If they are defects or no-data, mask them too, or give their value as nodata.",
                all.low() < inliers.low() ? all.low() : all.high(),
                inliers.low(),
                inliers.high()));
        return;
      }
    }
  }
}
