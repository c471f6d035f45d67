package lacuna.commands;

import ij.ImagePlus;
import java.util.function.Predicate;
import lacuna.imagej.LacunaCommand;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** A command that works on a source image, which is the active one in ImageJ. */
abstract class ImageCommand extends LacunaCommand {
  @Parameter(
      label = "Image",
      description = "The source. It is never changed.",
      required = false,
      persist = false)
  private @Nullable ImagePlus image;

  /** Returns whether there is no source yet, or one that passes a test. */
  final boolean mayBe(Predicate<ImagePlus> test) {
    return image == null || test.test(image);
  }

  final ImagePlus image() {
    if (image == null) {
      throw new BadInputException("There is no image. Open one first.");
    }
    return image;
  }
}
