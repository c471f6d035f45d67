package lacuna.io;

import java.util.SortedMap;
import java.util.TreeMap;
import lacuna.image.ImageMetadata;

/**
 * Selects those properties of an image in which Lacuna records what it has done to it. Their keys
 * start with "Lacuna.".
 */
public final class RecordProperties {
  public static final String PREFIX = "Lacuna.";

  private static final int LONGEST_SUMMARY = 4096;

  private RecordProperties() {}

  /**
   * Returns the entries that people read, in order of key. Masks and other long ones are left out.
   */
  public static SortedMap<String, String> summary(ImageMetadata metadata) {
    SortedMap<String, String> entries = new TreeMap<>(metadata.properties);
    entries.keySet().removeIf(key -> !key.startsWith(PREFIX) || key.endsWith("mask"));
    entries.values().removeIf(value -> value.length() > LONGEST_SUMMARY);
    return entries;
  }
}
