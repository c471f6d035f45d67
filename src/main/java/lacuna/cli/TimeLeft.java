package lacuna.cli;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * Estimates how long a run will still take. The stages of a run go at different speeds, so it gives
 * an estimate only while the recent speed agrees with that of the whole run so far.
 */
final class TimeLeft {
  /** Before so many seconds, or below this share, too little is known. */
  private static final double LEAST_SECONDS = 3;

  private static final double LEAST_SHARE = 0.05;

  /** By what factor the two speeds may differ. */
  private static final double AGREEMENT = 1.5;

  /** The share that was done at each time, in steps of a second or more. */
  private final NavigableMap<Double, Double> history =
      new TreeMap<>(Collections.singletonMap(0.0, 0.0));

  /**
   * Takes the share that is done after some seconds, and returns the seconds left, if it can tell.
   */
  OptionalDouble update(double seconds, double share) {
    if (seconds >= history.lastKey() + 1) {
      history.put(seconds, share);
    }
    Map.Entry<Double, Double> before = Objects.requireNonNull(history.floorEntry(2 * seconds / 3));
    double overall = share / seconds;
    double recent = (share - before.getValue()) / (seconds - before.getKey());
    boolean steady = recent < AGREEMENT * overall && overall < AGREEMENT * recent;
    return seconds >= LEAST_SECONDS && share >= LEAST_SHARE && steady
        ? OptionalDouble.of((1 - share) / recent)
        : OptionalDouble.empty();
  }
}
