package lacuna.io;

import java.io.File;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Locale;

/**
 * Paths as text and back. In the C locale, Java can spell only ASCII names. A path's URI still
 * holds the name's bytes, which are taken as UTF-8 here.
 */
public final class FileNames {
  private FileNames() {}

  /** Returns the last part of a path. */
  public static String name(Path path) {
    String name = String.valueOf(path.getFileName());
    return name.indexOf('\ufffd') < 0 ? name : text(path).replaceFirst("(?s).*/", "");
  }

  /** Returns a path as text that {@link #path} takes. */
  public static String text(Path path) {
    String text = path.toString();
    String decoded = text.indexOf('\ufffd') < 0 ? null : path.toUri().getPath();
    return decoded == null ? text : decoded.replaceFirst("/$", "");
  }

  /** Returns the path that a text spells. */
  public static Path path(String text) {
    return resolve(Paths.get(""), text);
  }

  /**
   * Resolves a name or a path against a folder.
   *
   * @throws InvalidPathException if the system has no such paths
   */
  public static Path resolve(Path folder, String name) {
    try {
      return folder.resolve(name);
    } catch (InvalidPathException e) {
      if (File.separatorChar != '/' || name.indexOf('\0') >= 0 || name.indexOf('\ufffd') >= 0) {
        throw e;
      }
      String base =
          name.startsWith("/") ? "file://" : folder.toUri().toString().replaceFirst("/$", "") + "/";
      StringBuilder uri = new StringBuilder(base);
      for (byte b : name.replaceAll("/+", "/").getBytes(StandardCharsets.UTF_8)) {
        uri.append(b == '/' ? "/" : String.format(Locale.ROOT, "%%%02X", b));
      }
      return Paths.get(URI.create(uri.toString()));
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
