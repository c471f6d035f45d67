package lacuna.io;

import java.util.SortedMap;
import java.util.TreeMap;
import lacuna.image.ImageMetadata;

/** Picks the record of what was done out of an image's properties. */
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
