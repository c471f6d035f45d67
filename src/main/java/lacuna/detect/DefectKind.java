package lacuna.detect;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.core.RefusedInputException;

/** The registry of detectors, in the order in which they run: what covers most comes first. */
@SuppressWarnings("ImmutableEnumChecker") // Detectors keep no state.
public enum DefectKind {
  SATURATED((image, findings, run) -> {}, Scope.LOCAL, false, "saturated area", "saturated areas"),
  CORRUPT(
      new CorruptFrameDetector(),
      Scope.WHOLE_IMAGE,
      true,
      "corrupt frame or band",
      "corrupt frames or bands"),
  GAPS(new GapDetector(), Scope.SENSOR, true, "gap", "gaps"),
  INK(new InkDetector(), Scope.WHOLE_IMAGE, true, "ink mark", "ink marks"),
  LINES(new BadLineDetector(), Scope.SENSOR, true, "bad line", "bad lines"),
  SCRATCHES(new ScratchDetector(), Scope.LOCAL, false, "scratch", "scratches"),
  BEADS(new BeadDetector(), Scope.LOCAL, false, "bead", "beads"),
  TRACKS(new TrackDetector(), Scope.LOCAL, true, "track", "tracks"),
  SPOTS(new SpotDetector(), Scope.SENSOR, true, "spot", "spots"),
  DUST(new DustDetector(), Scope.WHOLE_IMAGE, true, "dust shadow", "dust shadows");

  /** What a detector needs to see. */
  enum Scope {
    /** A pixel's surroundings in its plane. */
    LOCAL,
    /** The same, or those in a dark frame or a mean of planes, since the flaw is the sensor's. */
    SENSOR,
    /** Whole planes, or all of them. */
    WHOLE_IMAGE
  }

  final DefectDetector detector;
  private final Scope scope;

  /** Whether {@code auto} runs it. It then takes only the findings that are certain. */
  final boolean automatic;

  private final String singular;
  private final String plural;

  DefectKind(
      DefectDetector detector, Scope scope, boolean automatic, String singular, String plural) {
    this.detector = detector;
    this.scope = scope;
    this.automatic = automatic;
    this.singular = singular;
    this.plural = plural;
  }

  /** Returns the name that users type. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns whether a block of a larger image, with its margin, can be searched by itself. */
  public boolean isLocal() {
    return scope != Scope.WHOLE_IMAGE;
  }

  /** Returns whether the flaw is the sensor's, and so shows in a dark frame or a mean of planes. */
  public boolean isOnSensor() {
    return scope == Scope.SENSOR;
  }

  /** Returns words such as "1 gap" or "3 gaps". */
  private String counted(long count) {
    return count + " " + (count == 1 ? singular : plural);
  }

  /** Returns the counts that are not 0 in words, such as "3 bad lines, 1 spot". */
  public static String inWords(Map<String, Long> counts) {
    return Arrays.stream(values())
        .filter(kind -> counts.getOrDefault(kind.key(), 0L) > 0)
        .map(kind -> kind.counted(counts.getOrDefault(kind.key(), 0L)))
        .collect(Collectors.joining(", "));
  }

  /** Returns the sentence that says what was seen but left, and how to have it taken. */
  public String leftAlone(long count) {
    return ("Left " + counted(count).replaceFirst(" ", " possible ") + " that may be signal.")
        + (count == 1 ? " To treat it as a defect" : " To treat them as defects")
        + (", add " + key() + " to the Find option, as in find=auto," + key() + ".");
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
