package lacuna.detect;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import lacuna.core.RefusedInputException;

/** The kinds of defect, in the order in which reports name them. */
public enum DefectKind {
  SATURATED(false, "saturated area", "saturated areas"),
  CORRUPT(true, "corrupt frame or band", "corrupt frames or bands"),
  GAPS(true, "gap", "gaps"),
  INK(true, "ink mark", "ink marks"),
  LINES(true, "bad line", "bad lines"),
  SCRATCHES(false, "scratch", "scratches"),
  BEADS(false, "bead", "beads"),
  TRACKS(true, "track", "tracks"),
  SPOTS(true, "spot", "spots"),
  DUST(true, "dust shadow", "dust shadows");

  /** Whether {@code auto} seeks it. */
  final boolean automatic;

  private final String singular;
  private final String plural;

  DefectKind(boolean automatic, String singular, String plural) {
    this.automatic = automatic;
    this.singular = singular;
    this.plural = plural;
  }

  /** Returns the name that users type. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the name in a dialog, such as "Bad lines". */
  public String label() {
    return plural.substring(0, 1).toUpperCase(Locale.ROOT) + plural.substring(1);
  }

  /** Returns whether a block of a larger image, with its margin, can be searched by itself. */
  public boolean isLocal() {
    return this != CORRUPT && this != INK && this != DUST;
  }

  /** Returns whether the flaw can be the sensor's, and so show in a dark frame or in all planes. */
  public boolean isOnSensor() {
    return this == SPOTS || this == LINES || this == GAPS;
  }

  /** Returns words such as "1 gap" or "3 gaps". */
  private String counted(long count) {
    return count + " " + (count == 1 ? singular : plural);
  }

  /** Returns the counts that are not 0 in words, such as "3 bad lines, 1 spot". */
  public static String inWords(Map<String, Long> counts) {
    StringJoiner words = new StringJoiner(", ");
    for (DefectKind kind : values()) {
      long count = counts.getOrDefault(kind.key(), 0L);
      if (count > 0) {
        words.add(kind.counted(count));
      }
    }
    return words.toString();
  }

  /** Returns the sentence that says what was seen but left, and how to have it taken. */
  public String leftAlone(long count) {
    return ("Left " + counted(count).replaceFirst(" ", " possible ") + " that may be signal.")
        + (count == 1 ? " To treat it as a defect" : " To treat them as defects")
        + (", raise the sensitivity or add " + key() + " to the Find option, as in find=auto,")
        + (key() + ".");
  }

  /** Returns the kind that has a key, or refuses the key. */
  public static DefectKind of(String key) {
    for (DefectKind kind : values()) {
      if (kind.key().equals(key)) {
        return kind;
      }
    }
    throw new RefusedInputException(
        "find does not know \"" + key + "\". Give auto, or a list of " + keys() + ".");
  }

  /** Returns all keys, apart by commas. */
  public static String keys() {
    return Arrays.stream(values()).map(DefectKind::key).sorted().collect(Collectors.joining(", "));
  }
}
