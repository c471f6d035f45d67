package lacuna.region;

import lacuna.solver.grid.Runs;
import net.imglib2.RandomAccessibleInterval;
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

/** Works directly in the arrays of an array or planar image of one of ImageJ's three types. */
final class ArrayRows extends Rows implements Rows.Cursor {
  /** One array for each plane, or one for all. */
  private final Object[] arrays;

  ArrayRows(RandomAccessibleInterval<? extends RealType<?>> image, Object[] arrays) {
    super(image);
    this.arrays = arrays;
  }

  /** Returns an image's arrays, or none if it is not of a kind that this class serves. */
  static Object[] storage(RandomAccessibleInterval<? extends RealType<?>> image) {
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
    Object array = array(plane);
    int at = index(plane, y, x);
    if (array instanceof byte[]) {
      byte[] pixels = (byte[]) array;
      for (int i = 0; i < length; i++) {
        target[i] = pixels[at + i] & 0xff;
      }
    } else if (array instanceof short[]) {
      short[] pixels = (short[]) array;
      for (int i = 0; i < length; i++) {
        target[i] = pixels[at + i] & 0xffff;
      }
    } else {
      float[] pixels = (float[]) array;
      for (int i = 0; i < length; i++) {
        target[i] = pixels[at + i];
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
  public Runs nonZero() {
    if (!(arrays[0] instanceof byte[])) {
      return super.nonZero();
    }
    Runs.Builder found = new Runs.Builder(size);
    for (int row = 0, rows = size[1] * Geometry.planes(size); row < rows; row++) {
      int plane = row / size[1];
      findNonZero((byte[]) array(plane), index(plane, row % size[1], 0), row, found);
    }
    return found.build();
  }

  private void findNonZero(byte[] pixels, int at, int row, Runs.Builder found) {
    int end = at + size[0];
    for (int i = skipZeros(pixels, at, end); i < end; i = skipZeros(pixels, i, end)) {
      int start = i;
      while (i < end && pixels[i] != 0) {
        i++;
      }
      found.add(row, start - at, i - at);
    }
  }

  private static int skipZeros(byte[] pixels, int from, int end) {
    for (int i = from; i < end; i++) {
      if (pixels[i] != 0) {
        return i;
      }
    }
    return end;
  }

  @Override
  public Runs nonFinite() {
    for (Object array : arrays) {
      if (array instanceof float[] && !isFinite((float[]) array)) {
        return super.nonFinite();
      }
    }
    return new Runs.Builder(size).build();
  }

  /** A float is not finite exactly when adding one to its exponent overflows into the sign bit. */
  private static boolean isFinite(float[] pixels) {
    int overflow = 0;
    for (float pixel : pixels) {
      overflow |= (Float.floatToRawIntBits(pixel) & 0x7f800000) + 0x00800000;
    }
    return overflow >= 0;
  }
}
