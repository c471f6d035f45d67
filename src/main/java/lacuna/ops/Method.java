package lacuna.ops;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.engine.MethodRegistry;

/** The inpainting methods. Each has an Op in {@link Inpaint}, which describes it. */
public enum Method {
  AUTO,
  TV,
  ACTIVE_SET,
  L1,
  CURVATURE,
  CHAN_SHEN,
  DOUBLE_CROSS,
  BSCB,
  HARMONIC,
  BIHARMONIC,
  ADAPTIVE,
  EXEMPLAR;

  /** Returns the name used in macros and on the command line, such as {@code active-set}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Returns the method with a {@linkplain #key key}, in any letter case.
   *
   * @throws BadInputException if there is none
   */
  public static Method fromKey(String key) {
    for (Method method : values()) {
      if (method.key().equalsIgnoreCase(key)) {
        return method;
      }
    }
    String keys = Arrays.stream(values()).map(Method::key).collect(Collectors.joining(", "));
    throw new BadInputException("There is no method \"" + key + "\". Use one of: " + keys + ".");
  }

  /**
   * Returns the method's numeric parameters with their defaults, such as {@code lambda}. A default
   * of NaN means that, unless the caller gives a value, the method chooses one from the data or
   * does not use that parameter.
   */
  public Map<String, Double> defaults() {
    return MethodRegistry.defaults(key());
  }
}
