package lacuna.commands;

import ij.measure.ResultsTable;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.menu.ResultDisplay;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.ops.BadInputException;
import lacuna.ops.Errors;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Compares a restored image with the truth. */
@Plugin(
    type = Command.class,
    label = "Measure Restoration Error...",
    description =
        "Measures RMSE, PSNR and MSSIM against an undamaged image, over the whole image and over the mask.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class MeasureError extends MaskCommand {
  @Parameter(
      label = "Truth image",
      description = "The undamaged image, of the same size. It must be given.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private @Nullable Object truth;

  @Parameter(
      label = "Peak",
      description =
          "The dynamic range that PSNR and MSSIM refer to. If left out, it is 255 for an 8-bit or RGB truth, else the truth's maximum less its minimum.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "may be blank")
  private double peak = Double.NaN;

  @Parameter(type = ItemIO.OUTPUT, label = "Results")
  @Nullable ResultsTable table;

  @Override
  protected String help() {
    return "<p>Adds a row to a table of errors, which in a macro is the Results table. RMSE is in the image's units and PSNR in dB; MSSIM"
        + " is 1 for equal images. The columns that end in _mask cover only the mask. With no mask"
        + " and no selection, that is the pixels which Lacuna filled in this image.</p>";
  }

  @Override
  protected String checkInputs() {
    truth();
    return "";
  }

  private LazyImage truth() {
    if (truth == null) {
      throw new BadInputException("There is no truth image. Name the undamaged image as truth.");
    }
    return input("truth", truth).image;
  }

  @Override
  protected void execute(CommandResults made) {
    LazyImage image = image();
    ErrorTable measure = new ErrorTable(image, truth(), peak, session());
    ResultsTable row = new ResultsTable();
    row.incrementCounter();
    row.addLabel(image.metadata.title);
    Errors errors = measure.add(image, region(), row);
    made.add(ResultDisplay.ERRORS, row);
    if (errors.overImage().samples() == 0) {
      throw new BadInputException(
          "No pixel is a number in both images. Fill the NaN pixels first.");
    } else if (errors.overMask().samples() == 0) {
      log("No pixel is marked, so only the whole image was measured.");
    }
  }

  private LazyMask region() {
    LazyMask marked = maskIfAny();
    if (marked == null || !(namesMask() || source().selection() != null || listsPlanes())) {
      try {
        JobRecord record = RecordReader.read(source().image);
        marked = record.isEmpty() ? marked : record.filled;
      } catch (BadInputException e) {
        log(String.valueOf(e.getMessage()));
      }
    }
    return marked != null ? marked : LazyMask.none(image());
  }

  private boolean listsPlanes() {
    return !(invocation().text("slices") + invocation().text("frames")).trim().isEmpty();
  }
}
