package lacuna.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;

/** The types of sample that files have, each held in the Java array of its width. */
public enum SampleType {
  BOOL(1),
  UINT8(1),
  INT8(1),
  UINT16(2),
  INT16(2),
  UINT32(4),
  INT32(4),
  UINT64(8),
  INT64(8),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  public static SampleType named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  public int bytes() {
    return bytes;
  }

  public boolean isFloat() {
    return this == FLOAT32 || this == FLOAT64;
  }

  public Object allocate(int count) {
    if (isFloat()) {
      return bytes == 4 ? new float[count] : new double[count];
    }
    if (bytes <= 2) {
      return bytes == 1 ? new byte[count] : new short[count];
    }
    return bytes == 4 ? new int[count] : new long[count];
  }

  public Object fromBytes(ByteBuffer buffer) {
    Object array = allocate(buffer.remaining() / bytes);
    if (array instanceof byte[]) {
      buffer.get((byte[]) array);
    } else if (array instanceof short[]) {
      buffer.asShortBuffer().get((short[]) array);
    } else if (array instanceof int[]) {
      buffer.asIntBuffer().get((int[]) array);
    } else if (array instanceof long[]) {
      buffer.asLongBuffer().get((long[]) array);
    } else if (array instanceof float[]) {
      buffer.asFloatBuffer().get((float[]) array);
    } else {
      buffer.asDoubleBuffer().get((double[]) array);
    }
    return array;
  }

  public ByteBuffer toBytes(Object array, int count, ByteOrder order) {
    ByteBuffer buffer = ByteBuffer.allocate(count * bytes).order(order);
    if (array instanceof byte[]) {
      buffer.duplicate().put((byte[]) array);
    } else if (array instanceof short[]) {
      buffer.asShortBuffer().put((short[]) array);
    } else if (array instanceof int[]) {
      buffer.asIntBuffer().put((int[]) array);
    } else if (array instanceof long[]) {
      buffer.asLongBuffer().put((long[]) array);
    } else if (array instanceof float[]) {
      buffer.asFloatBuffer().put((float[]) array);
    } else {
      buffer.asDoubleBuffer().put((double[]) array);
    }
    return buffer;
  }

  /** Returns an array that holds the bits of one value, which is boxed in the type's width. */
  public Object single(Number value) {
    long bits =
        this == FLOAT32
            ? Float.floatToRawIntBits(value.floatValue())
            : this == FLOAT64 ? Double.doubleToRawLongBits(value.doubleValue()) : value.longValue();
    return fromBytes(
        ByteBuffer.wrap(ByteBuffer.allocate(8).putLong(bits).array(), 8 - bytes, bytes));
  }

  /** Returns a variable of the matching ImgLib2 type. */
  public RealType<?> zero() {
    return wrap(allocate(1), new long[] {1}).firstElement();
  }

  public Img<? extends RealType<?>> wrap(Object array, long[] size) {
    switch (this) {
      case INT8:
        return ArrayImgs.bytes((byte[]) array, size);
      case UINT16:
        return ArrayImgs.unsignedShorts((short[]) array, size);
      case INT16:
        return ArrayImgs.shorts((short[]) array, size);
      case UINT32:
        return ArrayImgs.unsignedInts((int[]) array, size);
      case INT32:
        return ArrayImgs.ints((int[]) array, size);
      case UINT64:
        return ArrayImgs.unsignedLongs((long[]) array, size);
      case INT64:
        return ArrayImgs.longs((long[]) array, size);
      case FLOAT32:
        return ArrayImgs.floats((float[]) array, size);
      case FLOAT64:
        return ArrayImgs.doubles((double[]) array, size);
      default:
        return ArrayImgs.unsignedBytes((byte[]) array, size);
    }
  }

  public double get(Object array, int i) {
    if (array instanceof short[]) {
      return ((short[]) array)[i] & (this == INT16 ? -1 : 0xffff);
    } else if (array instanceof byte[]) {
      return ((byte[]) array)[i] & (this == INT8 ? -1 : 0xff);
    } else if (array instanceof float[]) {
      return ((float[]) array)[i];
    } else if (array instanceof double[]) {
      return ((double[]) array)[i];
    } else if (array instanceof int[]) {
      return (double) (((int[]) array)[i] & (this == INT32 ? -1L : 0xffffffffL));
    }
    long value = ((long[]) array)[i];
    return (double) value + (this == UINT64 && value < 0 ? 0x1p64 : 0);
  }

  /** Stores a value, rounded and clamped. */
  public void set(Object array, int i, double value) {
    if (this == FLOAT32) {
      ((float[]) array)[i] = (float) value;
    } else if (this == FLOAT64) {
      ((double[]) array)[i] = value;
    } else if (bytes == 8) {
      boolean high = this == UINT64 && value >= 0x1p63;
      long whole = Math.round(this == UINT64 ? Math.max(0, value) : value);
      ((long[]) array)[i] = high ? Math.round(value - 0x1p63) | Long.MIN_VALUE : whole;
    } else {
      long low = this == INT8 || this == INT16 || this == INT32 ? -(1L << (8 * bytes - 1)) : 0;
      long whole = Math.max(low, Math.min(low + (1L << (8 * bytes)) - 1, Math.round(value)));
      if (bytes == 1) {
        ((byte[]) array)[i] = (byte) whole;
      } else if (bytes == 2) {
        ((short[]) array)[i] = (short) whole;
      } else {
        ((int[]) array)[i] = (int) whole;
      }
    }
  }
}
