package lacuna.imagej.image;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.lang.reflect.Array;
import java.util.Arrays;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.io.ImageJSettings;
import lacuna.io.StoredSamples;
import lacuna.ops.BadInputException;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import org.jspecify.annotations.Nullable;

/**
 * Translates between an image's samples and ImageJ's planes, which are bytes, unsigned shorts,
 * floats or packed RGB.
 */
final class ImageJPlanes {
  private ImageJPlanes() {}

  /** Returns the samples of an ImagePlus, which has so many planes of its own along each axis. */
  static LazyImage read(ImagePlus source, long[] size, ImageMetadata metadata) {
    int depth = source.getBitDepth();
    SampleType type =
        depth == 8
            ? SampleType.UINT8
            : depth == 16 ? SampleType.UINT16 : depth == 24 ? SampleType.INT32 : SampleType.FLOAT32;
    String title = source.getTitle();
    LazyImage planes;
    if (source.getStackSize() == 1) {
      ImageProcessor only = source.getProcessor();
      planes =
          LazyImage.ofPlanes(
              type,
              size,
              metadata,
              new Object[] {present(only == null ? null : only.getPixels(), 0, title)});
    } else if (source.getImageStack().isVirtual()) {
      ImageStack stack = source.getImageStack();
      Interval whole = new FinalInterval(size);
      planes =
          LazyImage.ofCells(
              type,
              LazyImage.planeGrid(size),
              metadata,
              cell -> {
                int n = Xyczt.planeNumber(whole, cell);
                return new SampleBlock(
                    cell, type, present(readVirtual(stack, n, cell, depth), n, title));
              });
    } else {
      Object[] arrays = new Object[source.getStackSize()];
      Arrays.setAll(arrays, n -> present(source.getImageStack().getPixels(n + 1), n, title));
      planes = LazyImage.ofPlanes(type, size, metadata, arrays);
    }
    return depth == 24 ? unpacked(planes) : StoredSamples.fromImageJ(planes);
  }

  /** Few virtual stacks can be read by two threads at once, and some reuse their array. */
  private static @Nullable Object readVirtual(
      ImageStack stack, int plane, Interval size, int depth) {
    synchronized (stack) {
      ImageProcessor read = stack.getProcessor(plane + 1);
      boolean fits =
          read != null
              && read.getWidth() == size.dimension(X)
              && read.getHeight() == size.dimension(Y)
              && read.getBitDepth() == depth;
      return fits ? copy(read.getPixels()) : null;
    }
  }

  static Object copy(Object plane) {
    Object copy = Array.newInstance(plane.getClass().getComponentType(), Array.getLength(plane));
    System.arraycopy(plane, 0, copy, 0, Array.getLength(plane));
    return copy;
  }

  private static Object present(@Nullable Object pixels, int plane, String title) {
    if (pixels == null) {
      throw new BadInputException(
          ("Plane " + (plane + 1) + " of \"" + title + "\" cannot be read.")
              + " It was closed, or its file is gone or damaged: open it again.");
    }
    return pixels;
  }

  /** Returns three channels for each channel of packed colours. */
  private static LazyImage unpacked(LazyImage packed) {
    long[] size = packed.dimensionsAsLongArray();
    size[C] *= 3;
    return LazyImage.ofPlaneParts(
        SampleType.UINT8,
        new CellGrid(size, new int[] {packed.width(), packed.height(), 3, 1, 1}),
        packed.metadata,
        part -> {
          long c = part.min(C);
          int[] colours = (int[]) packed.read(Xyczt.with(part, C, c / 3, c / 3 + 1)).array;
          byte[] samples = new byte[colours.length];
          int shift = 16 - 8 * (int) (c % 3);
          for (int i = 0; i < samples.length; i++) {
            samples[i] = (byte) (colours[i] >> shift);
          }
          return new SampleBlock(part, SampleType.UINT8, samples);
        });
  }

  static int count(LazyImage image) {
    return image.planeCount() / (ImageJSettings.isPacked(image) ? 3 : 1);
  }

  static int bitDepth(LazyImage image) {
    if (image.type == SampleType.UINT8 || image.type == SampleType.BOOL) {
      return ImageJSettings.isPacked(image) ? 24 : 8;
    }
    return image.type == SampleType.UINT16 || image.type == SampleType.INT16 ? 16 : 32;
  }

  /** Returns whether ImageJ's planes hold an image's samples as they are. */
  static boolean isNative(LazyImage image) {
    return bitDepth(image) == 8
        || image.type == SampleType.UINT16
        || image.type == SampleType.FLOAT32;
  }

  /** Returns a new array of one of ImageJ's planes, counted from 0. */
  static Object plane(LazyImage image, int n) {
    if (isNative(image)) {
      return image.plane(n);
    } else if (image.type == SampleType.INT16) {
      return StoredSamples.withOtherSign(image.with(new ImageMetadata())).plane(n);
    } else if (ImageJSettings.isPacked(image)) {
      ColorProcessor colours = new ColorProcessor(image.width(), image.height());
      colours.setRGB(
          (byte[]) image.sharedPlane(3 * n),
          (byte[]) image.sharedPlane(3 * n + 1),
          (byte[]) image.sharedPlane(3 * n + 2));
      return colours.getPixels();
    }
    Object samples = image.sharedPlane(n);
    float[] values = new float[image.width() * image.height()];
    for (int i = 0; i < values.length; i++) {
      double value = image.type.get(samples, i);
      // What is finite must stay so, or it would count as missing.
      values[i] =
          (float)
              (Double.isFinite(value)
                  ? Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value))
                  : value);
    }
    return values;
  }
}
