package lacuna.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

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
  default Optional<String> obstacle(FileImage image) {
    return Optional.empty();
  }

  /** Writes an image that has no {@link #obstacle}, and logs what the user should know. */
  default void write(FileImage image, OutputStream out, Consumer<String> log) throws IOException {
    throw new UnsupportedOperationException(name() + " is only read");
  }
}
