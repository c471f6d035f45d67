package lacuna.io;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Locale;
import lacuna.ops.BadInputException;

/** Takes file names apart into stem and extension, and builds paths from text. */
public final class FileNames {
  private FileNames() {}

  /** Returns the last part of a path. */
  public static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  /** Returns the path that a text spells. */
  public static Path path(String text) {
    return resolve(Paths.get(""), text);
  }

  /**
   * Resolves a name or a path against a folder.
   *
   * @throws BadInputException if no file can have that name, as when the locale cannot hold it
   */
  public static Path resolve(Path folder, String name) {
    try {
      return folder.resolve(name);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          name.chars().allMatch(c -> c < 128)
              ? "\"" + name + "\" cannot be the name of a file. Choose another."
              : ("The name \"" + name + "\" cannot be used in this locale, whose encoding is ")
                  + (System.getProperty("sun.jnu.encoding")
                      + ". Run with LC_ALL=C.UTF-8, or rename the file."),
          e);
    }
  }

  /** Returns the file of some name in the same folder as another. */
  public static Path sibling(Path file, String name) {
    Path folder = file.getParent();
    return folder == null ? path(name) : resolve(folder, name);
  }

  /** Returns a file's name without its extension, of which {@code .ome} is a part. */
  public static String stem(Path file) {
    return name(file).replaceFirst("(?i)(\\.ome)?\\.[^.]*$", "");
  }

  /** Returns a file's path with a suffix between its {@link #stem} and its extension. */
  public static Path withSuffix(Path file, String suffix) {
    String stem = stem(file);
    return sibling(file, stem + suffix + name(file).substring(stem.length()));
  }

  /** Returns whether a file's name ends in one of some extensions, in any letter case. */
  public static boolean hasExtension(Path path, String... extensions) {
    String name = name(path).toLowerCase(Locale.ROOT);
    return Arrays.stream(extensions).anyMatch(extension -> name.endsWith("." + extension));
  }
}
