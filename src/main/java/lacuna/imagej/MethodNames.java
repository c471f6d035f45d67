package lacuna.imagej;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The methods as every dialog names them. */
public final class MethodNames {
  private static final Map<String, String> NAMES = new LinkedHashMap<>();

  static {
    NAMES.put("auto", "Most accurate (auto)");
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

  /** Returns the methods' keys in the order of the dialogs. */
  public static List<String> keys() {
    return new ArrayList<>(NAMES.keySet());
  }

  /** Returns the name of the method with a key, or nothing. */
  public static String of(String key) {
    return NAMES.getOrDefault(key, "");
  }
}
