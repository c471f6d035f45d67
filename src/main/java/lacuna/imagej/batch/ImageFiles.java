package lacuna.imagej.batch;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Path;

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

  /**
   * Writes a TIFF with the image's metadata. The file is a temporary one that does not exist yet.
   */
  void write(ImagePlus image, Path file) throws IOException;
}
