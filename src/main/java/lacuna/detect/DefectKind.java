package lacuna.detect;

import java.util.Locale;

/** The registry of detectors, in the order in which they run. */
@SuppressWarnings("ImmutableEnumChecker") // Detectors keep no state.
public enum DefectKind {
  LINES(new BadLineDetector(), true),
  SPOTS(new SpotDetector(), true),
  CORRUPT(new CorruptFrameDetector(), false);

  final DefectDetector detector;

  /** Whether it may be a flaw of the sensor, which a dark frame or a mean of planes shows too. */
  final boolean onSensor;

  DefectKind(DefectDetector detector, boolean onSensor) {
    this.detector = detector;
    this.onSensor = onSensor;
  }

  /** Returns the name that users type. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
