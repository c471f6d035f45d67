package lacuna.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.Arrays;
import lacuna.imagej.CommandSession;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.ops.BadInputException;
import lacuna.ops.Errors;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;

/** Measures images against one truth, into the columns that the commands share. */
final class ErrorTable {
  private final ImagePlusPixels truth;
  private final CommandSession session;
  private final InpaintOptions options;

  /** Refuses a truth that does not have the image's size. A peak of NaN is taken from the truth. */
  ErrorTable(ImagePlus image, ImagePlus truth, double peak, CommandSession session) {
    HyperstackAxes shape = HyperstackAxes.of(image);
    if (!Arrays.equals(shape.dimensions(), HyperstackAxes.of(truth).dimensions())) {
      throw new BadInputException(
          ("The truth image is " + describe(HyperstackAxes.of(truth)))
              + (" but the image is " + describe(shape))
              + ". Use one of the same size and colours.");
    }
    if (peak <= 0) {
      throw new BadInputException("peak must be a number above 0, not " + peak + ".");
    }
    this.truth = ImagePlusPixels.valuesOf(truth, session.monitor());
    this.session = session;
    Monitor cancelling =
        new Monitor() {
          @Override
          public boolean isCancelled() {
            return session.monitor().isCancelled();
          }
        };
    InpaintOptions common =
        InpaintOptions.defaults().withThreads(session.threads()).withMonitor(cancelling);
    options = Double.isNaN(peak) ? common : common.withRange(0, peak);
  }

  private static String describe(HyperstackAxes shape) {
    return shape + (shape.isColour() ? ", colour" : "");
  }

  /** Adds an image's errors to the last row of a table. */
  Errors add(ImagePlus image, Mask mask, ResultsTable table) {
    Errors errors =
        Errors.measure(
            ImagePlusPixels.valuesOf(image, session.monitor()).img(), truth.img(), mask, options);
    add(errors.overImage(), "", table);
    add(errors.overMask(), "_mask", table);
    table.addValue("Peak", errors.peak());
    return errors;
  }

  private static void add(Errors.Scores scores, String suffix, ResultsTable table) {
    table.addValue("RMSE" + suffix, scores.rmse());
    table.addValue("PSNR" + suffix, scores.psnr());
    table.addValue("MSSIM" + suffix, scores.mssim());
  }
}
