package lacuna.image;

/** Converts between floats and 16-bit half-precision numbers (IEEE 754 binary16). */
public final class HalfFloat {
  private static final int INFINITY = 0x7c00;
  private static final float LARGEST = 65504;

  private HalfFloat() {}

  public static float toFloat(int bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    if (exponent == 31) {
      return Float.intBitsToFloat(((bits & 0x8000) << 16) | 0x7f800000 | (fraction << 13));
    }
    float size =
        exponent == 0
            ? Math.scalb((float) fraction, -24)
            : Math.scalb((float) (fraction + 1024), exponent - 25);
    return (bits & 0x8000) == 0 ? size : -size;
  }

  /** Rounds to the nearest, and ties to even. A finite value stays finite. */
  public static short fromFloat(float value) {
    int bits = Float.floatToRawIntBits(value);
    int sign = (bits >>> 16) & 0x8000;
    if (!Float.isFinite(value)) {
      int payload = (bits >> 13) & 1023;
      return (short) (sign | INFINITY | (Float.isNaN(value) && payload == 0 ? 512 : payload));
    }
    float size = Math.min(LARGEST, Math.abs(value));
    int exponent = Math.max(-14, Math.getExponent(size));
    return (short)
        (sign | (((exponent + 14) << 10) + (int) Math.rint(Math.scalb(size, 10 - exponent))));
  }
}
