package lacuna.job.plate;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.image.LazyImage;
import lacuna.io.FileNames;

/**
 * Sorts the images of a folder into groups that can be compared with each other. The images of a
 * group have the same width, height, sample type and number of channels. Images of one channel must
 * also have the same channel in their file names.
 */
public final class ImageGroups {
  /** A channel in a file's name, as screening systems write it: "_w2", "-ch02", "ch1sk1". */
  private static final Pattern CHANNEL = Pattern.compile("(?i)(?<![a-z])(?:channel|ch|w)[-_ ]?\\d");

  private static final Pattern NUMBER = Pattern.compile("\\d?(?!\\d)");

  private ImageGroups() {}

  /**
   * Returns words such as "512x512 uint16 w2", which are the same for images of one size, type and
   * channel.
   */
  public static String of(Path file, LazyImage image) {
    String name = FileNames.stem(file);
    Matcher channel = CHANNEL.matcher(name);
    String inName = "";
    if (channel.find()) {
      Matcher rest = NUMBER.matcher(name).region(channel.end(), name.length());
      inName =
          " " + channel.group().toLowerCase(Locale.ROOT) + (rest.lookingAt() ? rest.group() : "");
    }
    return (image.width() + "x" + image.height() + " " + image.type.key())
        + (image.channels() > 1 ? " " + image.channels() + " channels" : inName);
  }
}
