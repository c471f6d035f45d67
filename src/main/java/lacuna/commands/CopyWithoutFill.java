package lacuna.commands;

import ij.ImagePlus;
import java.util.Arrays;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.job.JobOutput;
import lacuna.job.mask.ImageViews;
import lacuna.job.record.JobRecord;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a copy of a result that ImageJ measures without the invented pixels. */
@Plugin(
    type = Command.class,
    label = "Copy with NaN in Filled Pixels",
    description =
        "Makes a 32-bit copy of a result in which the filled pixels are NaN, so that measurements leave them out.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class CopyWithoutFill extends RecordCommand {
  @Parameter(
      label = "Mask of filled pixels",
      description = MASK_HELP,
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(mask = true)
  private @Nullable Object mask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Override
  protected void execute(CommandResults made) {
    JobRecord record = record(mask);
    LazyImage blanked =
        image()
            .as(SampleType.FLOAT32)
            .map(
                SampleType.FLOAT32,
                block -> {
                  record
                      .filled
                      .in(block)
                      .forEachRun(
                          (plane, y, x, length) -> {
                            int start = block.row(plane, y) + x;
                            Arrays.fill((float[]) block.array, start, start + length, Float.NaN);
                          });
                  return block;
                });
    LazyImage copy = ImageViews.titled(blanked, "nan");
    copy.metadata.significantBits = 0;
    String said = record.entries.getOrDefault(JobRecord.METHODS, record.methods());
    made.resemble(source());
    made.add(
        "result",
        new JobOutput(
            copy,
            record.with(
                JobRecord.METHODS,
                (said
                        + " The filled pixels were then set to NaN, to leave them out of measurements.")
                    .trim()),
            part -> true));
  }
}
