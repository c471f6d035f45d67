package lacuna.commands;

import ij.ImagePlus;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.job.JobOutput;
import lacuna.job.record.JobRecord;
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
public final class ShowFilled extends RecordCommand {
  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus filledMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus correctedMask;

  @Override
  protected void execute(CommandResults made) {
    LazyImage image = source().image;
    JobRecord record = record(null);
    made.resemble(source());
    made.add("filledMask", JobOutput.ofMask(record.filled, image, "filled-mask"));
    if (!record.corrected.isEmpty()) {
      made.add("correctedMask", JobOutput.ofMask(record.corrected, image, "corrected-mask"));
    }
  }
}
