package lacuna.io.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import lacuna.image.HalfFloat;
import lacuna.image.SampleType;
import lacuna.io.UnreadableFileException;

/** How a TIFF encodes a sample, and the smallest {@link SampleType} that holds it. */
final class TiffSampleFormat {
  static final int UNSIGNED = 1;
  static final int SIGNED = 2;
  static final int FLOAT = 3;

  final int bits;
  final SampleType type;

  TiffSampleFormat(int bits, int format) throws UnreadableFileException {
    this.bits = bits;
    int whole = Math.max(8, Integer.highestOneBit(2 * bits - 1));
    boolean integers =
        (format == UNSIGNED || format == SIGNED) && ((bits > 0 && bits <= 32) || bits == 64);
    if (!integers && !(format == FLOAT && (bits == 16 || bits == 32 || bits == 64))) {
      String kind =
          format == FLOAT
              ? "floating-point"
              : format == UNSIGNED || format == SIGNED ? "integer" : "complex";
      throw UnreadableFileException.unsupported("has " + bits + "-bit " + kind + " samples");
    }
    type =
        SampleType.named((format == FLOAT ? "float" : format == SIGNED ? "int" : "uint") + whole);
  }

  /** Returns the value of the SampleFormat field for a type. */
  static int code(SampleType type) {
    return type.isFloat() ? FLOAT : type.isSignedInteger() ? SIGNED : UNSIGNED;
  }

  /** Returns the value that stands for full intensity. A single bit is read as 0 or 255. */
  double fullScale() {
    return type.isFloat()
        ? 1
        : bits == 1 ? 255 : Math.scalb(1.0, type.isSignedInteger() ? bits - 1 : bits) - 1;
  }

  /** Fills an array with unsigned values. Those that are not whole bytes come high bit first. */
  static void unpack(ByteBuffer bytes, int bits, long[] values) {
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
      long pending = 0;
      for (int i = 0, at = 0, held = 0; i < values.length; i++, held -= bits) {
        for (; held < bits; held += 8) {
          pending = (pending << 8) | (bytes.get(at++) & 0xff);
        }
        values[i] = (pending >>> (held - bits)) & ((1L << bits) - 1);
        if (bits == 24 && bytes.order().equals(ByteOrder.LITTLE_ENDIAN)) {
          values[i] = Long.reverseBytes(values[i]) >>> 40;
        }
      }
    }
  }

  /** Stores every {@code step}th raw value in a plane. */
  void store(long[] raw, int first, int step, Object plane, int at, int count) {
    int spare = 64 - bits;
    if (type.isSignedInteger() && bits < 8 * type.bytes()) {
      for (int i = 0; i < count; i++) {
        raw[first + i * step] = (raw[first + i * step] << spare) >> spare;
      }
    }
    if (plane instanceof byte[]) {
      byte[] pixels = (byte[]) plane;
      for (int i = 0; i < count; i++) {
        pixels[at + i] = (byte) raw[first + i * step];
      }
    } else if (plane instanceof short[]) {
      short[] pixels = (short[]) plane;
      for (int i = 0; i < count; i++) {
        pixels[at + i] = (short) raw[first + i * step];
      }
    } else if (plane instanceof float[]) {
      float[] pixels = (float[]) plane;
      for (int i = 0; i < count; i++) {
        int value = (int) raw[first + i * step];
        pixels[at + i] = bits == 16 ? HalfFloat.toFloat(value) : Float.intBitsToFloat(value);
      }
    } else {
      for (int i = 0; i < count; i++) {
        storeWide(raw[first + i * step], plane, at + i);
      }
    }
  }

  private static void storeWide(long raw, Object plane, int at) {
    if (plane instanceof int[]) {
      ((int[]) plane)[at] = (int) raw;
    } else if (plane instanceof long[]) {
      ((long[]) plane)[at] = raw;
    } else {
      ((double[]) plane)[at] = Double.longBitsToDouble(raw);
    }
  }
}
