package lacuna.io;

import java.nio.ByteBuffer;

/** A file's type of sample, and its conversion to the nearest of ImageJ's types that holds it. */
public final class FileSampleType {
  public static final int UNSIGNED = 1;
  public static final int SIGNED = 2;
  public static final int FLOAT = 3;

  public final int bits;
  public final int format;

  /** Whether a value has had to be rounded to fit a 32-bit float. */
  public boolean rounded;

  public FileSampleType(int bits, int format) throws UnreadableFileException {
    this.bits = bits;
    this.format = format;
    boolean whole = bits == 8 || bits == 16 || bits == 32 || bits == 64;
    boolean known =
        (format == UNSIGNED && (whole || (bits > 0 && bits < 16)))
            || (format == SIGNED && whole)
            || (format == FLOAT && whole && bits > 8);
    if (!known) {
      throw UnreadableFileException.unsupported("has " + name() + " samples");
    }
  }

  public String name() {
    String[] formats = {"unsigned", "signed", "floating-point"};
    return bits + "-bit " + (format >= 1 && format <= 3 ? formats[format - 1] : "complex");
  }

  /** Returns the bytes that a sample takes in ImageJ. */
  int bytes() {
    return format == FLOAT || bits > 16 ? 4 : format == SIGNED || bits > 8 ? 2 : 1;
  }

  /** Returns whether ImageJ holds the samples 32768 too high. */
  boolean isSigned16() {
    return format == SIGNED && bits <= 16;
  }

  /** Returns whether ImageJ has no such type, so that a result is saved in another. */
  boolean isWidened() {
    return bytes() == 4 ? bits != 32 || format != FLOAT : format == SIGNED && bits == 8;
  }

  public Object newPlane(int pixels) {
    return bytes() == 1 ? new byte[pixels] : bytes() == 2 ? new short[pixels] : new float[pixels];
  }

  /** Fills an array with unsigned values. Those that are not whole bytes come high bit first. */
  public static void unpack(ByteBuffer bytes, int bits, long[] values) {
    if (bits == 8) {
      for (int i = 0; i < values.length; i++) {
        values[i] = bytes.get(i) & 0xff;
      }
    } else if (bits == 16) {
      for (int i = 0; i < values.length; i++) {
        values[i] = bytes.getChar(2 * i);
      }
    } else if (bits >= 32) {
      for (int i = 0; i < values.length; i++) {
        values[i] = bits == 32 ? bytes.getInt(4 * i) & 0xffffffffL : bytes.getLong(8 * i);
      }
    } else {
      int pending = 0;
      for (int i = 0, at = 0, held = 0; i < values.length; i++, held -= bits) {
        for (; held < bits; held += 8) {
          pending = (pending << 8) | (bytes.get(at++) & 0xff);
        }
        values[i] = (pending >>> (held - bits)) & ((1L << bits) - 1);
      }
    }
  }

  /** Stores every {@code step}th raw value in a plane. Bits above the sample's are ignored. */
  public void store(long[] raw, int first, int step, Object plane, int at, int count) {
    if (plane instanceof byte[]) {
      byte[] pixels = (byte[]) plane;
      for (int i = 0; i < count; i++) {
        pixels[at + i] = (byte) raw[first + i * step];
      }
    } else if (plane instanceof short[]) {
      short[] pixels = (short[]) plane;
      int shift = format == SIGNED ? 64 - bits : 0;
      int offset = format == SIGNED ? 32768 : 0;
      for (int i = 0; i < count; i++) {
        pixels[at + i] = (short) (((raw[first + i * step] << shift) >> shift) + offset);
      }
    } else {
      float[] pixels = (float[]) plane;
      for (int i = 0; i < count; i++) {
        pixels[at + i] = toFloat(raw[first + i * step]);
      }
    }
  }

  private float toFloat(long raw) {
    if (format == FLOAT && bits < 64) {
      return bits == 32 ? Float.intBitsToFloat((int) raw) : half((int) raw);
    }
    if (format == FLOAT) {
      double value = Double.longBitsToDouble(raw);
      rounded |= (float) value != value && !Double.isNaN(value);
      return (float) value;
    }
    long value = bits == 64 ? raw : format == SIGNED ? (int) raw : raw & 0xffffffffL;
    if (format == UNSIGNED && value < 0) {
      rounded = true;
      return 2f * (float) (value >>> 1);
    }
    rounded |= (long) (float) value != value;
    return (float) value;
  }

  private static float half(int bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    float size =
        exponent == 0
            ? Math.scalb((float) fraction, -24)
            : Math.scalb((float) (fraction + 1024), exponent - 25);
    if (exponent == 31) {
      size = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
    }
    return (bits & 0x8000) == 0 ? size : -size;
  }
}
