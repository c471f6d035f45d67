package lacuna.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.awt.image.IndexColorModel;
import lacuna.image.SampleType;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Monitor;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * An ImagePlus's pixels as an ImgLib2 image with the axes of its {@link HyperstackAxes}, and the
 * way back.
 *
 * <pre>{@code
 * ImagePlusPixels pixels = ImagePlusPixels.copyOf(source, false, monitor);
 * Inpaint.inPlace(method, pixels.img(), mask, pixels.options());
 * ImagePlus result = pixels.toImage("title");
 * }</pre>
 */
public final class ImagePlusPixels {
  private static final int SIGNED_OFFSET = -32768;

  private final ImagePlus source;
  private final HyperstackAxes shape;
  private final Object[] planes;

  /** The planes' type if ImageJ lacks it, and otherwise null. */
  private final @Nullable SampleType exactType;

  private ImagePlusPixels(ImagePlus source, boolean copy, boolean asFloat, Monitor monitor) {
    this.source = source;
    shape = HyperstackAxes.of(source);
    int parts = shape.colour ? 3 : 1;
    TypedStack typed = asFloat ? null : TypedStack.of(source);
    exactType = typed == null ? null : typed.type;
    boolean own = copy || (typed == null && StackArrays.isVirtual(source));
    if (own || shape.colour) {
      requireRoom(source, copy, asFloat);
    }
    int offset = source.getCalibration().isSigned16Bit() ? SIGNED_OFFSET : 0;
    planes = new Object[parts * shape.planes()];
    for (int n = 0; n < shape.planes(); n++) {
      StackArrays.stopIfCancelled(monitor);
      Object plane = typed == null ? StackArrays.read(source, n) : typed.planes[n];
      if (typed != null) {
        planes[n] = own ? typed.type.copy(plane, 0, shape.width * shape.height) : plane;
      } else if (shape.colour) {
        int[] rgb =
            plane instanceof int[] ? (int[]) plane : RgbChannels.lookUp((byte[]) plane, palette());
        byte[][] split = RgbChannels.split(rgb, shape.width);
        for (int c = 0; c < 3; c++) {
          planes[3 * n + c] = asFloat ? StackArrays.toFloat(split[c], 0) : split[c];
        }
      } else {
        planes[n] =
            asFloat ? StackArrays.toFloat(plane, offset) : own ? StackArrays.copy(plane) : plane;
      }
    }
  }

  /** Refuses an image that {@link #copyOf} could not hold, without reading any of it. */
  public static void requireRoom(ImagePlus image, boolean asFloat) {
    requireRoom(image, true, asFloat);
  }

  private static void requireRoom(ImagePlus image, boolean copy, boolean asFloat) {
    HyperstackAxes shape = HyperstackAxes.of(image);
    TypedStack typed = TypedStack.of(image);
    int stored = typed == null ? image.getBytesPerPixel() : typed.type.heapBytes();
    // Merging three colours again takes four bytes a pixel more.
    int bytes = shape.colour ? (asFloat ? 12 : copy ? 7 : 3) : asFloat ? 4 : stored;
    MemoryCheck.require((double) bytes * shape.width * shape.height * shape.planes());
  }

  /** Returns an image's stored values. Grey planes in memory are shared with it, not copied. */
  public static ImagePlusPixels of(ImagePlus image, Monitor monitor) {
    return new ImagePlusPixels(image, false, false, monitor);
  }

  /**
   * As {@link #of}, but signed 16-bit values are true, not 32768 too high as ImageJ stores them.
   */
  public static ImagePlusPixels valuesOf(ImagePlus image, Monitor monitor) {
    return image.getCalibration().isSigned16Bit()
        ? copyOf(image, true, monitor)
        : of(image, monitor);
  }

  /**
   * Returns a copy that may be changed: of the stored values, or as {@link #valuesOf} in floats.
   */
  public static ImagePlusPixels copyOf(ImagePlus image, boolean asFloat, Monitor monitor) {
    return new ImagePlusPixels(image, true, asFloat, monitor);
  }

  public HyperstackAxes shape() {
    return shape;
  }

  /** Returns a view of the pixels, in ImageJ's type or in that of the file that they came from. */
  public Img<? extends RealType<?>> img() {
    return type().wrapPlanes(planes, shape.dimensions());
  }

  public SampleType type() {
    return exactType == null ? StackArrays.type(planes[0]) : exactType;
  }

  /** Returns the number of planes, of which colour has three for each of ImageJ's. */
  public int planeCount() {
    return planes.length;
  }

  /** Returns the array of a plane, which is of the {@link #type}. */
  public Object plane(int index) {
    return planes[index];
  }

  /**
   * Returns the {@linkplain HyperstackAxes#options options of its axes}. 8-bit data keeps its scale
   * as floats.
   */
  public InpaintOptions options() {
    boolean eightBit = source.getBitDepth() == 8 || shape.colour;
    return eightBit && isWidened() ? shape.options().withRange(0, 255) : shape.options();
  }

  private boolean isWidened() {
    return planes[0] instanceof float[] && source.getBitDepth() != 32;
  }

  private IndexColorModel palette() {
    return (IndexColorModel) source.getProcessor().getColorModel();
  }

  /**
   * Hands a copy's pixels over to a new image that looks like the source and has its metadata.
   * Colour that was widened to floats becomes three channels.
   */
  public ImagePlus toImage(String title) {
    if (exactType != null) {
      return ImagePlusMetadata.wrapWithMetadata(
          new TypedStack(shape.width, shape.height, exactType, planes), title, source);
    }
    ImageStack stack = new ImageStack(shape.width, shape.height);
    Calibration calibration = source.getCalibration();
    boolean merge = shape.colour && !isWidened();
    for (int n = 0; n < planes.length; n += merge ? 3 : 1) {
      if (isWidened() && calibration.calibrated() && !calibration.isSigned16Bit()) {
        calibrate((float[]) planes[n], calibration);
      }
      stack.addSlice(null, merge ? merged(n / 3) : planes[n]);
    }
    return ImagePlusMetadata.wrapWithMetadata(stack, title, source);
  }

  /** ImageJ has no calibration function for 32-bit images, so the values themselves must say it. */
  private static void calibrate(float[] values, Calibration calibration) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) calibration.getCValue((double) values[i]);
    }
  }

  private Object merged(int n) {
    int[] rgb =
        RgbChannels.merge(
            (byte[]) planes[3 * n],
            (byte[]) planes[3 * n + 1],
            (byte[]) planes[3 * n + 2],
            shape.width);
    return source.getBitDepth() == 24
        ? rgb
        : RgbChannels.quantise(rgb, (byte[]) StackArrays.read(source, n), palette());
  }
}
