package lacuna.job;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers in messages. They read the same in every locale. */
public final class MessageNumbers {
  private MessageNumbers() {}

  /** Returns a count with its noun, such as "1 pixel" or "12 pixels". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns a number to three significant digits. */
  public static String rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
