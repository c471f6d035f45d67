package lacuna.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.function.Function;
import net.imglib2.Interval;
import net.imglib2.img.Img;
import net.imglib2.img.basictypeaccess.array.ByteArray;
import net.imglib2.img.basictypeaccess.array.DoubleArray;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.basictypeaccess.array.IntArray;
import net.imglib2.img.basictypeaccess.array.LongArray;
import net.imglib2.img.basictypeaccess.array.ShortArray;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.ByteType;
import net.imglib2.type.numeric.integer.IntType;
import net.imglib2.type.numeric.integer.LongType;
import net.imglib2.type.numeric.integer.ShortType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedIntType;
import net.imglib2.type.numeric.integer.UnsignedLongType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * The numeric types that the pixels of a file can have. Each allocates, reads and converts the Java
 * arrays that hold such values. An unsigned type uses the signed array of the same width.
 */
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
  /** IEEE 754 half precision, which is held in floats. */
  FLOAT16(2),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  public static SampleType named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  /** Returns the bytes that a sample takes in a file. */
  public int bytes() {
    return bytes;
  }

  public boolean isFloat() {
    return this == FLOAT16 || this == FLOAT32 || this == FLOAT64;
  }

  public boolean isSignedInteger() {
    return this == INT8 || this == INT16 || this == INT32 || this == INT64;
  }

  /** Returns the name that NumPy and Zarr use, such as {@code uint16}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the bytes that a sample takes in memory. */
  public int heapBytes() {
    return this == FLOAT16 ? 4 : bytes;
  }

  public Object allocate(int count) {
    if (isFloat()) {
      return bytes == 8 ? new double[count] : new float[count];
    }
    if (bytes <= 2) {
      return bytes == 1 ? new byte[count] : new short[count];
    }
    return bytes == 4 ? new int[count] : new long[count];
  }

  public Object fromBytes(ByteBuffer buffer) {
    Object array = allocate(buffer.remaining() / bytes);
    if (this == FLOAT16) {
      for (int i = 0; buffer.remaining() > 1; i++) {
        ((float[]) array)[i] = HalfFloat.toFloat(buffer.getShort());
      }
    } else if (array instanceof byte[]) {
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
    encode(array, 0, count, buffer);
    return buffer;
  }

  /** Puts some samples of an array at the start of a buffer, whose position stays 0. */
  public void encode(Object array, int from, int count, ByteBuffer buffer) {
    if (this == FLOAT16) {
      for (int i = 0; i < count; i++) {
        buffer.putShort(2 * i, HalfFloat.fromFloat(((float[]) array)[from + i]));
      }
    } else if (array instanceof byte[]) {
      buffer.duplicate().put((byte[]) array, from, count);
    } else if (array instanceof short[]) {
      buffer.asShortBuffer().put((short[]) array, from, count);
    } else if (array instanceof int[]) {
      buffer.asIntBuffer().put((int[]) array, from, count);
    } else if (array instanceof long[]) {
      buffer.asLongBuffer().put((long[]) array, from, count);
    } else if (array instanceof float[]) {
      buffer.asFloatBuffer().put((float[]) array, from, count);
    } else {
      buffer.asDoubleBuffer().put((double[]) array, from, count);
    }
  }

  /** Returns an array that holds the bits of one value, which is boxed in the type's width. */
  public Object single(Number value) {
    if (this == FLOAT16) {
      return new float[] {value.floatValue()};
    }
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

  /** Returns an image that shares an array. */
  public Img<? extends RealType<?>> wrap(Object array, long[] size) {
    return images().ofArray(array, size);
  }

  /** Returns an image that shares the arrays of its planes. */
  public Img<? extends RealType<?>> wrapPlanes(Object[] planes, long[] size) {
    return images().ofPlanes(planes, size);
  }

  /** Returns an image that asks for the array of a cell whenever it enters the cell. */
  Img<? extends RealType<?>> wrapCells(CellGrid grid, Function<Interval, Object> cells) {
    return images().ofCells(grid, cells);
  }

  private ArrayImages<?, ?> images() {
    switch (this) {
      case INT8:
        return new ArrayImages<>(new ByteType(), a -> new ByteArray((byte[]) a));
      case UINT16:
        return new ArrayImages<>(new UnsignedShortType(), a -> new ShortArray((short[]) a));
      case INT16:
        return new ArrayImages<>(new ShortType(), a -> new ShortArray((short[]) a));
      case UINT32:
        return new ArrayImages<>(new UnsignedIntType(), a -> new IntArray((int[]) a));
      case INT32:
        return new ArrayImages<>(new IntType(), a -> new IntArray((int[]) a));
      case UINT64:
        return new ArrayImages<>(new UnsignedLongType(), a -> new LongArray((long[]) a));
      case INT64:
        return new ArrayImages<>(new LongType(), a -> new LongArray((long[]) a));
      case FLOAT16:
      case FLOAT32:
        return new ArrayImages<>(new FloatType(), a -> new FloatArray((float[]) a));
      case FLOAT64:
        return new ArrayImages<>(new DoubleType(), a -> new DoubleArray((double[]) a));
      default:
        return new ArrayImages<>(new UnsignedByteType(), a -> new ByteArray((byte[]) a));
    }
  }

  /** Returns a copy of some samples of an array. */
  public Object copy(Object array, int from, int count) {
    Object copy = allocate(count);
    System.arraycopy(array, from, copy, 0, count);
    return copy;
  }

  /** Returns an array's values in another type, rounded and clamped. */
  public Object convert(Object array, int count, SampleType target) {
    if (target == this) {
      return array;
    }
    Object converted = target.allocate(count);
    for (int i = 0; i < count; i++) {
      target.set(converted, i, get(array, i));
    }
    return converted;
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
    } else if (this == FLOAT16) {
      ((float[]) array)[i] = HalfFloat.toFloat(HalfFloat.fromFloat((float) value));
    } else if (this == FLOAT64) {
      ((double[]) array)[i] = value;
    } else if (bytes == 8) {
      boolean high = this == UINT64 && value >= 0x1p63;
      long whole = Math.round(this == UINT64 ? Math.max(0, value) : value);
      ((long[]) array)[i] = high ? Math.round(value - 0x1p63) | Long.MIN_VALUE : whole;
    } else {
      long low = isSignedInteger() ? -(1L << (8 * bytes - 1)) : 0;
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
