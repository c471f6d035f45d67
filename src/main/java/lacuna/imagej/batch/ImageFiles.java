package lacuna.imagej.batch;

import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import lacuna.image.LazyImage;
import lacuna.imagej.image.FileImages;
import lacuna.io.AtomicFile;
import lacuna.io.ImageFormat;
import lacuna.io.ImageFormats;
import lacuna.io.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/** Reads and writes the commands' images, on every route that starts from files. */
public final class ImageFiles {
  private ImageFiles() {}

  /** Reads a file of one image, and logs what the user should know about it. */
  public static ImagePlus open(Path file, Consumer<String> log) {
    return toImagePlus(file, ImageFormats.read(file), log);
  }

  /** Returns a file's image for a command, and logs what the user should know about it. */
  public static ImagePlus toImagePlus(Path file, LazyImage image, Consumer<String> log) {
    image.metadata.notes.forEach(log);
    // ImageJ can fail in any way at display settings that make no sense.
    return UnreadableFileException.refusing(file, () -> FileImages.toImagePlus(image));
  }

  /**
   * Returns the contents of an output, in the format that its name chooses.
   *
   * @param source the image that the result is a version of, whose file's headers it keeps; or null
   * @throws BadInputException if that format cannot hold the result
   */
  public static AtomicFile.Content content(
      ImagePlus result, @Nullable ImagePlus source, Path output, Consumer<String> log) {
    LazyImage image = FileImages.toFile(result, source);
    ImageFormat format = ImageFormats.forOutput(output, image);
    return out -> {
      Path scratch = Files.createTempFile("lacuna", ".part");
      try {
        format.sink(image, scratch, part -> true, log).writeAll();
        Files.copy(scratch, out);
      } finally {
        Files.delete(scratch);
      }
    };
  }
}
