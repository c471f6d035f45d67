package lacuna.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import net.imglib2.Interval;

/** A file format. A new one is a class that implements this, and a line in {@link ImageFormats}. */
public interface ImageFormat {
  /** How many of a file's first bytes {@link #recognises} is given, if the file has that many. */
  int SIGNATURE_BYTES = 1024;

  /** Returns the name that users know it by. */
  String name();

  /**
   * Returns the extensions, in lower case, by which its files are picked out of a folder. A format
   * whose images are themselves folders has none.
   */
  List<String> extensions();

  /**
   * Returns whether a file is of this format.
   *
   * @param start its first bytes, as Latin-1
   */
  boolean recognises(String start, Path file);

  /** Reads a file's headers, and finds its images. */
  ImageSource open(Path file) throws IOException;

  /** Returns the extensions that choose it for an output. There are none if it is only read. */
  default List<String> outputExtensions() {
    return Collections.emptyList();
  }

  /** Returns whether a folder's files of this format give results in it, rather than in TIFF. */
  default boolean isKeptInFolders() {
    return false;
  }

  /** Returns what about an image the format cannot hold, such as "several channels". */
  default Optional<String> obstacle(LazyImage image) {
    return Optional.empty();
  }

  /** Returns whether an image of this format is a folder. */
  default boolean isFolder() {
    return false;
  }

  /** Returns how many characters of ImageJ's properties a file holds, which may be none. */
  default int propertyBytes() {
    return 0;
  }

  /**
   * Returns an image as it will be read back, and logs what differs. Its type may be another, and
   * its intensities are calibrated if the format has no place for their calibration.
   */
  default LazyImage stored(LazyImage image, Consumer<String> log) {
    return StoredSamples.calibrated(image, name(), log);
  }

  /**
   * Returns what writes an image that has no {@link #obstacle}, and logs what the user should know.
   *
   * @param path the file or folder to write, of any name
   * @param changed whether an interval may differ from that of the file that the image was read
   *     from; or for a mask or a map, whether it may hold anything but zeros
   */
  default ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    throw new UnsupportedOperationException(name() + " is only read");
  }

  /** Returns the variant of this format that an output's name asks for. */
  default ImageFormat forName(Path output) {
    return this;
  }
}
