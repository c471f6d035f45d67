package lacuna.job;

import java.math.BigDecimal;
import java.math.MathContext;
import lacuna.image.LazyImage;

/** Formats numbers for messages, in the same way in every locale. */
public final class MessageNumbers {
  private MessageNumbers() {}

  /** Returns a count with its noun, such as "1 pixel" or "12 pixels". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /**
   * Returns the words that follow a difference between an image's values, such as "grey levels".
   */
  static String unit(LazyImage image) {
    String named = image.metadata.valueUnit;
    if (!image.type.isFloat()) {
      return "grey levels";
    }
    return named.isEmpty() || named.equals("Gray Value") ? "in the image's units" : named;
  }

  /** Returns a number to three significant digits. */
  public static String rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
