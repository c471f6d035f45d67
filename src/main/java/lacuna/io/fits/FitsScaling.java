package lacuna.io.fits;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import lacuna.image.SampleType;
import lacuna.io.UnreadableFileException;

/** How a FITS image's stored numbers give its values: BITPIX, BSCALE, BZERO and BLANK. */
final class FitsScaling {
  /** The type of the stored numbers, and that of the values. */
  final SampleType stored;

  final SampleType type;
  private final double scale;
  private final double zero;
  private final double blank;

  /** Whether BZERO only turns signed integers into unsigned ones, or bytes the other way. */
  private final boolean flipsSign;

  FitsScaling(FitsCards header) throws UnreadableFileException {
    int bits = (int) header.number("BITPIX", 0);
    if (!Arrays.asList(8, 16, 32, 64, -32, -64).contains(bits)) {
      throw UnreadableFileException.corrupt("its header gives BITPIX as " + bits);
    }
    stored = SampleType.named(bits < 0 ? "float" + -bits : bits == 8 ? "uint8" : "int" + bits);
    scale = header.number("BSCALE", 1);
    zero = header.number("BZERO", 0);
    blank = bits > 0 ? header.number("BLANK", Double.NaN) : Double.NaN;
    if (scale == 0 || !Double.isFinite(scale + zero)) {
      throw UnreadableFileException.corrupt("its header gives an impossible BSCALE or BZERO");
    }
    flipsSign = bits > 0 && scale == 1 && zero == (bits == 8 ? -128 : Math.scalb(1.0, bits - 1));
    boolean plain = scale == 1 && zero == 0;
    type =
        flipsSign
            ? SampleType.named(bits == 8 ? "int8" : "uint" + bits)
            : plain ? stored : SampleType.FLOAT64;
  }

  /** Sets the cards under which samples of a type are stored without loss, and returns them. */
  static FitsScaling declare(SampleType type, FitsCards header) throws UnreadableFileException {
    header.remove("BSCALE", "BZERO", "BLANK");
    header.set("BITPIX", (type.isFloat() ? -8 : 8) * type.heapBytes());
    if (type == SampleType.INT8
        || (!type.isFloat() && !type.isSignedInteger() && type.bytes() > 1)) {
      header.set("BSCALE", 1);
      header.set(
          "BZERO",
          type == SampleType.INT8 ? "-128" : Long.toUnsignedString(1L << (8 * type.bytes() - 1)));
    }
    return new FitsScaling(header);
  }

  boolean isScaled() {
    return !flipsSign && (scale != 1 || zero != 0);
  }

  /** Returns the value of the pixels that BLANK marks, or NaN. */
  double noData() {
    return zero + scale * blank;
  }

  /** Returns whether the values are scaled from so few numbers that floats tell them all apart. */
  boolean fitsFloat() {
    return isScaled() && stored.bytes() <= 2 && Math.abs(zero / scale) < 1 << 20;
  }

  /**
   * Returns the values of some stored numbers, and refuses those that could not be stored again.
   */
  Object decode(Object numbers, int count) throws UnreadableFileException {
    if (!isScaled()) {
      return flipsSign ? flipSign(numbers, count) : numbers;
    }
    double[] values = scaled(numbers, count);
    Object again = encode(values, count);
    if (stored.isFloat()
        ? !Arrays.equals(scaled(again, count), values)
        : !Objects.deepEquals(again, numbers)) {
      throw UnreadableFileException.unsupported(
          "has scaled values with more digits than a 64-bit float holds");
    }
    return values;
  }

  private double[] scaled(Object numbers, int count) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> zero + scale * stored.get(numbers, i));
    return values;
  }

  /** Returns the stored numbers of some values. */
  Object encode(Object values, int count) {
    if (!isScaled()) {
      return flipsSign ? flipSign(values, count) : values;
    }
    Object numbers = stored.allocate(count);
    for (int i = 0; i < count; i++) {
      stored.set(numbers, i, (((double[]) values)[i] - zero) / scale);
    }
    return numbers;
  }

  private Object flipSign(Object array, int count) {
    ByteBuffer bytes = stored.toBytes(array, count, ByteOrder.BIG_ENDIAN);
    for (int at = 0; at < bytes.limit(); at += stored.bytes()) {
      bytes.put(at, (byte) (bytes.get(at) ^ 0x80));
    }
    return stored.fromBytes(bytes);
  }
}
