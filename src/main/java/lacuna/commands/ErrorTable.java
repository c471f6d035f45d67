package lacuna.commands;

import ij.measure.ResultsTable;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandSession;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;
import lacuna.ops.Errors;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Monitor;
import net.imglib2.util.Intervals;

/** Measures images against one truth, into the columns that the commands share. */
final class ErrorTable {
  private final LazyImage truth;
  private final InpaintOptions options;

  /** Refuses a truth that does not have the image's size. A peak of NaN is taken from the truth. */
  ErrorTable(LazyImage image, LazyImage truth, double peak, CommandSession session) {
    this.truth = matching(truth, image);
    if (peak <= 0) {
      throw new BadInputException("peak must be a number above 0, not " + peak + ".");
    }
    Monitor cancelling = Monitors.of(fraction -> {}, session.monitor()::isCancelled);
    InpaintOptions common =
        InpaintOptions.defaults().withThreads(session.threads()).withMonitor(cancelling);
    options = Double.isNaN(peak) ? common : common.withRange(0, peak);
  }

  /** Returns a truth image in direct colour, or refuses one that has another size than an image. */
  static LazyImage matching(LazyImage given, LazyImage image) {
    LazyImage truth = ImageViews.directColour(given);
    if (!Intervals.equals(truth, image)) {
      throw new BadInputException(
          "The truth image is "
              + describe(truth)
              + " but the image is "
              + describe(image)
              + ". Use one of the same size and colours.");
    }
    return truth;
  }

  private static String describe(LazyImage image) {
    return ImageShapes.inWords(image) + (ImageShapes.colours(image) > 1 ? ", colour" : "");
  }

  /** Adds an image's errors to the last row of a table. */
  Errors add(LazyImage image, LazyMask mask, ResultsTable table) {
    Errors errors =
        Errors.measure(
            ImageViews.directColour(image).pixels(), truth.pixels(), mask.compact(truth), options);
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
