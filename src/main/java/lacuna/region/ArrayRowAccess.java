package lacuna.region;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import lacuna.core.IntensityHistogram;
import lacuna.core.RunLengthMask;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.WrappedImg;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.ArrayDataAccess;
import net.imglib2.img.basictypeaccess.array.ByteArray;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.basictypeaccess.array.ShortArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.IntervalView;
import net.imglib2.view.MixedTransformView;
import net.imglib2.view.TransformBuilder;

/** Works directly in the arrays of an array or planar image of one of ImageJ's three types. */
final class ArrayRowAccess extends RowAccess implements RowAccess.Cursor {
  /** One array for each plane, or one for all. */
  private final Object[] arrays;

  ArrayRowAccess(RandomAccessibleInterval<? extends RealType<?>> image, Object[] arrays) {
    super(image);
    this.arrays = arrays;
  }

  /** Returns an image's arrays, or none if it is not of a kind that this class serves. */
  static Object[] storage(RandomAccessibleInterval<? extends RealType<?>> view) {
    RandomAccessibleInterval<?> image = unwrapped(view);
    Object[] arrays = {};
    if (image instanceof ArrayImg) {
      arrays = new Object[] {((ArrayImg<?, ?>) image).update(null)};
    } else if (image instanceof PlanarImg) {
      arrays = new Object[((PlanarImg<?, ?>) image).numSlices()];
      for (int plane = 0; plane < arrays.length; plane++) {
        arrays[plane] = ((PlanarImg<?, ?>) image).getPlane(plane);
      }
    }
    Object type = image.getType();
    for (int i = 0; i < arrays.length; i++) {
      if (!(is(type, UnsignedByteType.class) && is(arrays[i], ByteArray.class))
          && !(is(type, UnsignedShortType.class) && is(arrays[i], ShortArray.class))
          && !(is(type, FloatType.class) && is(arrays[i], FloatArray.class))) {
        return new Object[0];
      }
      arrays[i] = ((ArrayDataAccess<?>) arrays[i]).getCurrentStorageArray();
    }
    return arrays;
  }

  /** Returns the image behind an ImgPlus, or behind a view that only moves all of it. */
  private static RandomAccessibleInterval<?> unwrapped(RandomAccessibleInterval<?> image) {
    if (image instanceof WrappedImg) {
      return unwrapped(((WrappedImg<?>) image).getImg());
    }
    if (is(image, IntervalView.class)
        && is(((IntervalView<?>) image).getSource(), MixedTransformView.class)) {
      MixedTransformView<?> moved = (MixedTransformView<?>) ((IntervalView<?>) image).getSource();
      if (moved.getSource() instanceof Img
          && TransformBuilder.isTranslation(moved.getTransformToSource())) {
        Img<?> source = (Img<?>) moved.getSource();
        long[] shift = new long[image.numDimensions()];
        moved.getTransformToSource().getTranslation(shift);
        return Intervals.equals(Intervals.translate(image, shift), source)
            ? unwrapped(source)
            : image;
      }
    }
    return image;
  }

  /** Subclasses may track changes or load lazily, so only the exact class will do. */
  private static boolean is(Object object, Class<?> exactly) {
    return object != null && object.getClass() == exactly;
  }

  @Override
  public Cursor cursor() {
    return this;
  }

  private Object array(int plane) {
    return arrays[arrays.length == 1 ? 0 : plane];
  }

  private int index(int plane, int y, int x) {
    return ((arrays.length == 1 ? plane * size[1] : 0) + y) * size[0] + x;
  }

  @Override
  public void read(int plane, int y, int x, int length, double[] target) {
    copy(array(plane), index(plane, y, x), length, target, 0);
  }

  /** Copies samples from an array of unsigned bytes, unsigned shorts or floats. */
  static void copy(Object array, int at, int length, double[] target, int first) {
    if (array instanceof byte[]) {
      byte[] pixels = (byte[]) array;
      for (int i = 0; i < length; i++) {
        target[first + i] = pixels[at + i] & 0xff;
      }
    } else if (array instanceof short[]) {
      short[] pixels = (short[]) array;
      for (int i = 0; i < length; i++) {
        target[first + i] = pixels[at + i] & 0xffff;
      }
    } else {
      float[] pixels = (float[]) array;
      for (int i = 0; i < length; i++) {
        target[first + i] = pixels[at + i];
      }
    }
  }

  @Override
  public void write(int plane, int y, int x, int length, double[] source) {
    Object array = array(plane);
    int at = index(plane, y, x);
    if (array instanceof byte[]) {
      byte[] pixels = (byte[]) array;
      for (int i = 0; i < length; i++) {
        pixels[at + i] = (byte) Math.max(0, Math.min(0xff, (int) (source[i] + 0.5)));
      }
    } else if (array instanceof short[]) {
      short[] pixels = (short[]) array;
      for (int i = 0; i < length; i++) {
        pixels[at + i] = (short) Math.max(0, Math.min(0xffff, (int) (source[i] + 0.5)));
      }
    } else {
      float[] pixels = (float[]) array;
      for (int i = 0; i < length; i++) {
        pixels[at + i] = (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, source[i]));
      }
    }
  }

  @Override
  public RunLengthMask nonZero() {
    if (!(arrays[0] instanceof byte[])) {
      return super.nonZero();
    }
    RunLengthMask.Builder found = new RunLengthMask.Builder(size);
    long[] words = new long[size[0] / Long.BYTES];
    for (int row = 0, rows = size[1] * PlaneGeometry.planes(size); row < rows; row++) {
      int plane = row / size[1];
      findNonZero((byte[]) array(plane), index(plane, row % size[1], 0), row, words, found);
    }
    return found.build();
  }

  /** Looks at eight pixels at a time, since most of a mask is zero. */
  private void findNonZero(
      byte[] pixels, int at, int row, long[] words, RunLengthMask.Builder found) {
    ByteBuffer.wrap(pixels, at, size[0]).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words);
    for (int k = 0; k != words.length; k++) {
      if (words[k] != 0) {
        addNonZero(words[k], row, k * Long.BYTES, found);
      }
    }
    for (int x = words.length * Long.BYTES; x != size[0]; x++) {
      addNonZero(pixels[at + x] & 0xff, row, x, found);
    }
  }

  private static void addNonZero(long word, int row, int x, RunLengthMask.Builder found) {
    // Make each byte that is not zero all ones, so that adding its lowest bit carries past the run.
    long low = 0x7f7f7f7f7f7f7f7fL;
    long rest = (((((word & low) + low) | word) & ~low) >>> 7) * 0xff;
    while (rest != 0) {
      long carried = rest + (rest & -rest);
      found.add(
          row,
          x + Long.numberOfTrailingZeros(rest) / Byte.SIZE,
          x + Long.numberOfTrailingZeros(carried) / Byte.SIZE);
      rest &= carried;
    }
  }

  @Override
  public RunLengthMask nonFinite() {
    return isOrdinary() ? new RunLengthMask.Builder(size).build() : super.nonFinite();
  }

  @Override
  RunLengthMask nonFiniteOrHuge() {
    return isOrdinary() ? new RunLengthMask.Builder(size).build() : super.nonFiniteOrHuge();
  }

  @Override
  public boolean isWritable() {
    return true;
  }

  private boolean isOrdinary() {
    for (Object array : arrays) {
      if (array instanceof float[] && !isOrdinary((float[]) array)) {
        return false;
      }
    }
    return true;
  }

  /**
   * A float is huge or not finite exactly when raising its exponent overflows into the sign bit.
   */
  private static boolean isOrdinary(float[] pixels) {
    int room =
        Integer.MIN_VALUE - Float.floatToRawIntBits((float) IntensityHistogram.NO_DATA_MAGNITUDE);
    int overflow = 0;
    for (float pixel : pixels) {
      overflow |= (Float.floatToRawIntBits(pixel) & 0x7f800000) + room;
    }
    return overflow >= 0;
  }
}
