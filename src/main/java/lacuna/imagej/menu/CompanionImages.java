package lacuna.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import lacuna.imagej.CommandResults;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the mask and the truth that belong to an image, so that dialogs can start with them.
 */
final class CompanionImages {
  private static final String PROPERTY = "Lacuna companion ";

  private CompanionImages() {}

  /** Notes the companions of a command's main result. A restoration has its source's truth. */
  static void note(CommandResults results, @Nullable ImagePlus source) {
    Map<String, ImagePlus> made = results.images();
    ImagePlus result = made.get("result");
    if (result == null) {
      return;
    }
    ImagePlus mask = made.get("mask");
    ImagePlus truth =
        source == null ? made.get("truth") : mask != null ? source : of(source).get("truth");
    if (mask != null) {
      result.setProperty(PROPERTY + "mask", mask.getID());
    }
    if (truth != null && truth.getStackSize() == result.getStackSize()) {
      result.setProperty(PROPERTY + "truth", truth.getID());
    }
  }

  /** Returns the companions that are still open, by the keys that take them. */
  static Map<String, ImagePlus> of(ImagePlus image) {
    Map<String, ImagePlus> companions = new HashMap<>();
    for (String key : Arrays.asList("mask", "truth")) {
      Object id = image.getProperty(PROPERTY + key);
      ImagePlus open = id instanceof Integer ? WindowManager.getImage((Integer) id) : null;
      // A selection is what the user has marked last.
      if (open != null && !(key.equals("mask") && image.getRoi() != null)) {
        companions.put(key, open);
      }
    }
    return companions;
  }
}
