package lacuna.imagej;

import java.util.HashMap;
import java.util.Map;

/** The methods as every dialog names them. */
final class MethodNames {
  private static final Map<String, String> NAMES = new HashMap<>();

  static {
    NAMES.put("auto", "Most accurate (for measuring)");
    NAMES.put("exemplar", "Natural texture (for display)");
    NAMES.put("adaptive", "Learned from the image (adaptive)");
    NAMES.put("biharmonic", "Smooth and quick (biharmonic)");
    NAMES.put("harmonic", "Quickest (harmonic)");
    NAMES.put("tv", "Sharp edges (total variation)");
    NAMES.put("active-set", "Total variation: active set");
    NAMES.put("l1", "Total variation: along the axes");
    NAMES.put("curvature", "Total variation: curvature flow");
    NAMES.put("chan-shen", "Total variation: Chan and Shen");
    NAMES.put("double-cross", "Total variation: double cross");
    NAMES.put("bscb", "Transport along edges (BSCB)");
  }

  private MethodNames() {}

  /** Returns the name of the method with a key, or nothing. */
  static String of(String key) {
    return NAMES.getOrDefault(key, "");
  }
}
