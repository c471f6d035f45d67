package lacuna.imagej.batch;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.function.Consumer;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.io.ImageFormats;
import lacuna.io.MaskPolarity;
import lacuna.io.RoiFiles;

/** A mask on disk: an image, a {@code .roi} file or a {@code RoiSet.zip}. */
public final class MaskFiles {
  private MaskFiles() {}

  /** Reads a mask and gives it to a command. */
  public static CommandInvocation give(
      Path file, CommandInvocation invocation, Consumer<String> log) {
    return RoiFiles.holdsRois(file)
        ? invocation.setRois(RoiFiles.read(file))
        : invocation.setImage("mask", image(file, log));
  }

  /** Reads a mask image, and logs what was assumed about it. */
  public static ImagePlus image(Path file, Consumer<String> log) {
    return image(file, ImageFormats.read(file), log);
  }

  /** Returns a file's image as a mask, and logs what was assumed about it. */
  public static ImagePlus image(Path file, LazyImage mask, Consumer<String> log) {
    return ImageFiles.toImagePlus(file, MaskPolarity.resolve(mask), log);
  }
}
