package lacuna.simulate;

import java.util.Locale;
import lacuna.core.RefusedInputException;

/** A font of straight strokes, so that text needs neither a display nor the system's fonts. */
public final class StrokeFont {
  /** Capitals are 4 units wide and 6 high; this is the step from one to the next. */
  static final double ADVANCE = 6;

  static final double HEIGHT = 6;

  private static final String CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,-:/!? ";

  /** Polylines apart by spaces. Each point is two digits: x, then y downwards. */
  private static final String[] GLYPHS = {
    "062046 1434",
    "06003041423303 3344453606",
    "4130100105163645",
    "00304145360600",
    "40000646 0333",
    "400006 0333",
    "41301001051636454323",
    "0006 4046 0343",
    "1030 2026 1636",
    "4045361605",
    "0006 4004 2246",
    "000646",
    "0600234046",
    "06004640",
    "100105163645413010",
    "06003041423303",
    "100105163645413010 2446",
    "06003041423303 2346",
    "413010010213334445361605",
    "0040 2026",
    "000516364540",
    "002640",
    "0016223640",
    "0046 4006",
    "002340 2326",
    "00400646",
    "100105163645413010 4105",
    "112026 1636",
    "01103041420646",
    "01103041423323 334445361605",
    "36300444",
    "400002324345361605",
    "4130100105163645443303",
    "004016",
    "13020110304142331304051636454433",
    "0516364541301001021343",
    "2626",
    "2617",
    "1333",
    "2222 2525",
    "4006",
    "2024 2626",
    "01103041422324 2626",
    ""
  };

  private StrokeFont() {}

  /** Returns text in capitals, or refuses it if it is blank or the font lacks a character. */
  public static String check(String text) {
    String capitals = text.toUpperCase(Locale.ROOT);
    if (capitals.trim().isEmpty() || !capitals.chars().allMatch(c -> CHARACTERS.indexOf(c) >= 0)) {
      throw new RefusedInputException(
          "The text \""
              + text
              + "\" cannot be drawn. Use A to Z, digits, spaces and . , - : / ! ?");
    }
    return capitals;
  }

  /** Draws a character whose top left corner is at (x, y). */
  static void draw(
      MaskCanvas canvas, char character, double x, double y, double unit, double thickness) {
    for (String line : GLYPHS[CHARACTERS.indexOf(character)].split(" ", -1)) {
      for (int i = 0; i + 4 <= line.length(); i += 2) {
        canvas.stroke(
            x + unit * (line.charAt(i) - '0'),
            y + unit * (line.charAt(i + 1) - '0'),
            x + unit * (line.charAt(i + 2) - '0'),
            y + unit * (line.charAt(i + 3) - '0'),
            thickness);
      }
    }
  }
}
