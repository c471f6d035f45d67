package lacuna.imagej.batch;

import ij.ImagePlus;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;
import lacuna.io.ImageFormats;
import lacuna.io.LoadedImage;

/** Reads and writes a batch's images. A file may also be refused with a BadInputException. */
public interface ImageFiles {
  /** Returns the formats that ImageJ reads without a plugin: TIFF, PNG, JPEG, BMP and GIF. */
  static ImageFiles imageJ() {
    return new ImageJFiles();
  }

  /** Returns whether a file's name is that of an image that {@link #read} should be given. */
  boolean isImage(Path file);

  /** Reads an image, titled with the file's name, without showing it. */
  ImagePlus read(Path file) throws IOException;

  /** Reads one image, and logs how it differs from what the file holds. */
  static ImagePlus open(Path file, Consumer<String> log) {
    LoadedImage loaded = ImageFormats.read(file);
    loaded.notes().forEach(log);
    return loaded.image();
  }

  /** Writes a TIFF with the image's metadata. */
  default void write(ImagePlus image, OutputStream out) throws IOException {
    ImageFormats.writeTiff(image, out);
  }
}
