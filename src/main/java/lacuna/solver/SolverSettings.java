package lacuna.solver;

import java.util.EnumMap;
import java.util.Map;

/**
 * The parameters that the user gave for a solver. A solver's constructor asks for each parameter
 * that its method has, and names the default. This class notes those requests, and so reports and
 * dialogs know each method's parameters without a second list.
 */
public final class SolverSettings {
  private final Map<SolverParameter, Double> given = new EnumMap<>(SolverParameter.class);
  private final Map<SolverParameter, Double> taken = new EnumMap<>(SolverParameter.class);
  private final boolean denoise;
  private final boolean randomStart;
  private final long seed;

  public SolverSettings(
      Map<SolverParameter, Double> given, boolean denoise, boolean randomStart, long seed) {
    this.given.putAll(given);
    this.denoise = denoise;
    this.randomStart = randomStart;
    this.seed = seed;
  }

  /** Returns settings that leave everything at its default. */
  public static SolverSettings defaults() {
    return new SolverSettings(new EnumMap<>(SolverParameter.class), false, false, 0);
  }

  /** Returns the user's value or the default. A default of NaN means "chosen from the data". */
  public double take(SolverParameter setting, double fallback) {
    double value = given.getOrDefault(setting, fallback);
    taken.put(setting, value);
    return value;
  }

  public boolean isGiven(SolverParameter setting) {
    return given.containsKey(setting);
  }

  /** Returns the settings that the solver took, with the values in force. */
  public Map<SolverParameter, Double> taken() {
    return new EnumMap<>(taken);
  }

  public boolean denoise() {
    return denoise;
  }

  /** Returns whether unknown pixels should start from seeded random values. */
  public boolean randomStart() {
    return randomStart;
  }

  public long seed() {
    return seed;
  }
}
