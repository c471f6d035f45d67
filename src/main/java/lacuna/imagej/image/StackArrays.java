package lacuna.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.util.concurrent.CancellationException;
import lacuna.image.SampleType;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** The pixel arrays of ImageJ's planes: {@code byte[]}, {@code short[]}, {@code float[]} or RGB. */
public final class StackArrays {
  private StackArrays() {}

  public static boolean isVirtual(ImagePlus image) {
    return image.hasImageStack() && image.getImageStack().isVirtual();
  }

  /** Returns the array of a plane, counted from 0. A virtual stack reads it now. */
  public static Object read(ImagePlus image, int plane) {
    Object pixels;
    if (image.getStackSize() == 1) {
      ImageProcessor processor = image.getProcessor();
      pixels = processor == null ? null : processor.getPixels();
    } else {
      ImageStack stack = image.getImageStack();
      pixels = stack.isVirtual() ? readVirtual(image, stack, plane) : stack.getPixels(plane + 1);
    }
    if (pixels == null) {
      throw new BadInputException(
          "Plane "
              + (plane + 1)
              + " of \""
              + image.getTitle()
              + "\" cannot be read. It was closed, or its file is gone or damaged: open it again.");
    }
    return pixels;
  }

  private static @Nullable Object readVirtual(ImagePlus image, ImageStack stack, int plane) {
    ImageProcessor processor = stack.getProcessor(plane + 1);
    boolean fits =
        processor != null
            && processor.getWidth() == image.getWidth()
            && processor.getHeight() == image.getHeight()
            && processor.getBitDepth() == image.getBitDepth();
    return fits ? processor.getPixels() : null;
  }

  public static void stopIfCancelled(Monitor monitor) {
    if (monitor.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }

  static Object copy(Object plane) {
    return plane instanceof byte[]
        ? ((byte[]) plane).clone()
        : plane instanceof short[] ? ((short[]) plane).clone() : ((float[]) plane).clone();
  }

  /** Returns a grey plane's values, plus an offset, in a new array. */
  public static float[] toFloat(Object plane, int offset) {
    if (plane instanceof float[]) {
      return ((float[]) plane).clone();
    } else if (plane instanceof byte[]) {
      byte[] bytes = (byte[]) plane;
      float[] values = new float[bytes.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = (bytes[i] & 0xff) + offset;
      }
      return values;
    }
    short[] shorts = (short[]) plane;
    float[] values = new float[shorts.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (shorts[i] & 0xffff) + offset;
    }
    return values;
  }

  /** Returns an image that shares some grey planes' arrays. */
  public static Img<? extends RealType<?>> wrap(Object[] planes, long[] dimensions) {
    return type(planes[0]).wrapPlanes(planes, dimensions);
  }

  /** Returns the type of a grey plane. */
  static SampleType type(Object plane) {
    return plane instanceof byte[]
        ? SampleType.UINT8
        : plane instanceof short[] ? SampleType.UINT16 : SampleType.FLOAT32;
  }
}
