package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import lacuna.image.Xyczt;

/** Tells which of x, y, c, z and t each axis of an array is. */
final class ZarrAxes {
  /** What OME-Zarr, xarray and their users call each of the axes xyczt. */
  private static final String[] NAMES = {
    "x|lon|longitude|col|cols|columns?|width",
    "y|lat|latitude|rows?|height",
    "c|ch|channels?|bands?|wavelengths?|colou?rs?|rgba?|s|samples?",
    "z|depth|planes?|slices?|levels?",
    "t|times?|timepoints?|frames?"
  };

  private ZarrAxes() {}

  /**
   * Returns a letter for each axis: by its type or its name, else by its place. There are too few
   * if the axes do not fit these five.
   *
   * @param axes names, or objects with a name and a type; or nothing
   */
  static String letters(JsonNode axes, int count) {
    char[] letters = new char[Math.min(count, Xyczt.AXES)];
    for (boolean named : new boolean[] {true, false}) {
      for (int i = letters.length - 1; i >= 0; i--) {
        JsonNode axis = axes.path(i);
        boolean spatial = !axis.isObject() || axis.path("type").asText().equals("space");
        String wish =
            named
                ? named(axis)
                : !named(axis).isEmpty() && axis.isObject() ? "" : spatial ? "xyzct" : "ct";
        for (int k = 0; letters[i] == 0 && k < wish.length(); k++) {
          letters[i] = new String(letters).indexOf(wish.charAt(k)) < 0 ? wish.charAt(k) : 0;
        }
      }
    }
    return new String(letters).replace("\0", "");
  }

  private static String named(JsonNode axis) {
    String type = axis.path("type").asText();
    if (type.equals("time") || type.equals("channel")) {
      return type.substring(0, 1);
    }
    String name = axis.path("name").asText(axis.asText("")).toLowerCase(Locale.ROOT);
    for (int i = 0; i < NAMES.length; i++) {
      if (name.matches(NAMES[i])) {
        return ChunkLayout.LETTERS.substring(i, i + 1);
      }
    }
    return "";
  }
}
