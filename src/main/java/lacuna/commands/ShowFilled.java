package lacuna.commands;

import ij.ImagePlus;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.job.JobOutput;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Recovers the mask of invented pixels from a result's metadata. */
@Plugin(
    type = Command.class,
    label = "Show Filled Pixels",
    description =
        "Opens the mask of all pixels that Lacuna has filled in this image, from its metadata, and that of any that it has corrected.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class ShowFilled extends ImageCommand {
  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus filledMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus correctedMask;

  @Override
  protected void execute(CommandResults made) {
    LazyImage image = source().image;
    JobRecord record = RecordReader.read(image);
    if (record.isEmpty()) {
      throw new BadInputException(
          ('"' + image.metadata.title + "\" has no record of filled pixels.")
              + " Only Lacuna's results have one, and of ImageJ's own formats only TIFF keeps it.");
    }
    if (record.entries.containsKey(JobRecord.INCOMPLETE)) {
      log(
          "The record of \""
              + image.metadata.title
              + "\" is incomplete: "
              + record.entries.get(JobRecord.INCOMPLETE)
              + ".");
    }
    made.resemble(source());
    made.add("filledMask", JobOutput.ofMask(record.filled, image, "filled-mask"));
    if (!record.corrected.isEmpty()) {
      made.add("correctedMask", JobOutput.ofMask(record.corrected, image, "corrected-mask"));
    }
  }
}
