package lacuna.imagej.mask;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.MemoryCheck;
import lacuna.imagej.image.StackArrays;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Masks from images and images from masks. Values count, never looks: a LUT changes nothing. */
public final class ImageMasks {
  private ImageMasks() {}

  /** Returns the pixels of a mask image that are not zero, matched to the planes of an image. */
  public static Mask read(ImagePlus mask, ImagePlus image, Monitor monitor, Consumer<String> log) {
    return read("mask", mask, image, monitor, log);
  }

  /** The same for a mask that errors call by another name. */
  public static Mask read(
      String name, ImagePlus mask, ImagePlus image, Monitor monitor, Consumer<String> log) {
    long[] dimensions = match(name, mask, image);
    boolean jpeg = isJpeg(mask);
    if (jpeg) {
      log.accept(
          "The mask \""
              + mask.getTitle()
              + "\" is a JPEG, which blurs edges, so it was cut at half"
              + " its range. Save masks as TIFF or PNG.");
    }
    boolean signed = mask.getCalibration().isSigned16Bit();
    if (!jpeg && !signed && mask.getBitDepth() != 24 && !StackArrays.isVirtual(mask)) {
      Object[] planes = new Object[mask.getStackSize()];
      for (int n = 0; n < planes.length; n++) {
        planes[n] = StackArrays.read(mask, n);
      }
      return Mask.of(StackArrays.wrap(planes, dimensions));
    }
    float cut = jpeg ? halfRange(mask) : Float.NaN;
    Mask.Builder builder = Mask.builder(dimensions);
    for (int n = 0; n < mask.getStackSize(); n++) {
      StackArrays.stopIfCancelled(monitor);
      float[] values = values(StackArrays.read(mask, n), signed);
      for (int i = 0; jpeg && i < values.length; i++) {
        values[i] = values[i] > cut ? 1 : 0;
      }
      int plane = n;
      Mask.of(StackArrays.wrap(new Object[] {values}, Arrays.copyOf(dimensions, 2)))
          .forEachRun((first, y, x, length) -> builder.add(plane, y, x, length));
    }
    return builder.build();
  }

  /** Returns a grey image that goes with another, such as λ, matched to its planes as a mask is. */
  public static RandomAccessibleInterval<? extends RealType<?>> companion(
      String name, ImagePlus companion, ImagePlus image, Monitor monitor) {
    long[] dimensions = match(name, companion, image);
    if (companion.getBitDepth() == 24) {
      throw new BadInputException("The " + name + " is RGB. Use a grey image, best a 32-bit one.");
    }
    MemoryCheck.require(
        4.0 * companion.getWidth() * companion.getHeight() * companion.getStackSize());
    Object[] planes = new Object[companion.getStackSize()];
    for (int n = 0; n < planes.length; n++) {
      StackArrays.stopIfCancelled(monitor);
      planes[n] =
          values(StackArrays.read(companion, n), companion.getCalibration().isSigned16Bit());
    }
    return StackArrays.wrap(planes, dimensions);
  }

  /** Returns an 8-bit image that is 255 where a mask is set, with the scale of the masked image. */
  public static ImagePlus toImage(Mask mask, String title, ImagePlus masked) {
    long[] size = mask.dimensions();
    int width = (int) size[0];
    int height = (int) size[1];
    int[] czt = {1, 1, 1};
    for (int axis = 2; axis < size.length; axis++) {
      czt[size.length == 6 ? Math.max(0, axis - 3) : axis - 2] *= (int) size[axis];
    }
    MemoryCheck.require((double) width * height * czt[0] * czt[1] * czt[2]);
    byte[][] planes = new byte[czt[0] * czt[1] * czt[2]][width * height];
    mask.forEachRun(
        (plane, y, x, length) ->
            Arrays.fill(planes[plane], y * width + x, y * width + x + length, (byte) 255));
    ImageStack stack = new ImageStack(width, height);
    for (byte[] plane : planes) {
      stack.addSlice(null, plane);
    }
    ImagePlus image = new ImagePlus(title, stack);
    image.setDimensions(czt[0], czt[1], czt[2]);
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    ImagePlusMetadata.copyScale(masked, image);
    return image;
  }

  /** Returns the size under which a companion's planes apply to the right planes of an image. */
  private static long[] match(String name, ImagePlus companion, ImagePlus image) {
    HyperstackAxes own = HyperstackAxes.of(companion);
    HyperstackAxes shape = HyperstackAxes.of(image);
    int n = own.planes();
    if (own.width == shape.width && own.height == shape.height) {
      int channels = shape.colour && shape.channels == 1 ? 3 : shape.channels;
      if ((own.channels == 1 || own.channels == channels)
          && (own.slices == 1 || own.slices == shape.slices)
          && (own.frames == 1 || own.frames == shape.frames)) {
        return shape.dimensions(own.channels, own.slices, own.frames);
      }
      // A plain stack does not say what its planes are, so its length must.
      if (companion.getNDimensions() == 3) {
        int fits =
            (n == shape.channels ? 1 : 0)
                + (n == shape.slices ? 1 : 0)
                + (n == shape.frames ? 1 : 0);
        if (n == shape.planes()) {
          return shape.dimensions(shape.channels, shape.slices, shape.frames);
        } else if (fits == 1) {
          return shape.dimensions(
              n == shape.channels ? n : 1, n == shape.slices ? n : 1, n == shape.frames ? n : 1);
        } else if (fits == 0 && n == shape.slices * shape.frames) {
          return shape.dimensions(1, shape.slices, shape.frames);
        }
      }
    }
    throw new BadInputException(
        "The "
            + name
            + " \""
            + companion.getTitle()
            + "\" is "
            + own
            + " but the image is "
            + shape
            + ". Use a "
            + name
            + " of the image's width and height"
            + (shape.planes() > 1
                ? ", with one plane, or one for each channel, slice or frame."
                : ", with one plane."));
  }

  private static boolean isJpeg(ImagePlus mask) {
    FileInfo file = mask.getOriginalFileInfo();
    return hasJpegName(mask.getTitle())
        || (file != null && file.fileName != null && hasJpegName(file.fileName));
  }

  private static boolean hasJpegName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith(".jpg") || lower.endsWith(".jpeg");
  }

  private static float halfRange(ImagePlus mask) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (int n = 0; n < mask.getStackSize(); n++) {
      for (float value : values(StackArrays.read(mask, n), false)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return low == high ? 127.5f : (low + high) / 2;
  }

  /**
   * Returns a plane's values in a new array. For RGB that is the brightest colour, without alpha.
   */
  private static float[] values(Object plane, boolean signed) {
    if (!(plane instanceof int[])) {
      return StackArrays.toFloat(plane, signed ? Short.MIN_VALUE : 0);
    }
    int[] rgb = (int[]) plane;
    float[] values = new float[rgb.length];
    for (int i = 0; i < rgb.length; i++) {
      values[i] = Math.max(rgb[i] >> 16 & 0xff, Math.max(rgb[i] >> 8 & 0xff, rgb[i] & 0xff));
    }
    return values;
  }
}
