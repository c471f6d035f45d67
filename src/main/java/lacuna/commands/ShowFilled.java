package lacuna.commands;

import ij.ImagePlus;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.provenance.FillProvenance;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Recovers the mask of invented pixels from a result's metadata. */
@Plugin(
    type = Command.class,
    label = "Show Filled Pixels",
    description =
        "Opens the mask of all pixels that Lacuna has filled in this image, from its metadata, and that of any that it has corrected.",
    visible = false,
    headless = true)
public final class ShowFilled extends ImageCommand {
  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus filledMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus correctedMask;

  @Override
  protected void execute() {
    ImagePlus image = image();
    filledMask =
        ImageMasks.toImage(
            FillProvenance.invented(image), ImagePlusMetadata.title(image, "filled-mask"), image);
    correctedMask =
        FillProvenance.corrected(image)
            .map(
                mask ->
                    ImageMasks.toImage(
                        mask, ImagePlusMetadata.title(image, "corrected-mask"), image))
            .orElse(null);
  }
}
