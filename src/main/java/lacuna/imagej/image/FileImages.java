package lacuna.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ColorProcessor;
import java.util.EnumSet;
import java.util.function.IntFunction;
import lacuna.image.SampleType;
import lacuna.io.FileImage;
import lacuna.io.FileMetadata;
import lacuna.io.StackExtent;
import org.jspecify.annotations.Nullable;

/** Gives a file's image to the commands as an ImagePlus, and their results back to a file. */
public final class FileImages {
  /** A property that ImageJ neither shows nor saves. */
  private static final String METADATA = "Lacuna file metadata";

  private FileImages() {}

  /**
   * Returns what an image's file said of it, or empty metadata if it did not come from one here.
   */
  public static FileMetadata metadata(ImagePlus image) {
    Object metadata = image.getProperty(METADATA);
    return metadata instanceof FileMetadata ? (FileMetadata) metadata : new FileMetadata();
  }

  /** Returns an image that takes over a file's planes. No value is rounded. */
  public static ImagePlus toImagePlus(FileImage file) {
    FileMetadata metadata = file.metadata;
    ImageStack stack = stack(file);
    ImagePlus image = new ImagePlus(metadata.title, stack);
    image.setDimensions(stack.size() / file.slices / file.frames, file.slices, file.frames);
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    image.setCalibration(metadata.calibration);
    if (file.type == SampleType.INT16) {
      image.getLocalCalibration().setSigned16BitCalibration();
    }
    image = FileDisplaySettings.apply(metadata, image);
    image.setProperty(METADATA, metadata);
    return image;
  }

  private static ImageStack stack(FileImage file) {
    ImageStack stack = new ImageStack(file.width, file.height);
    if (file.metadata.rgb && file.type == SampleType.UINT8) {
      MemoryCheck.require(4.0 / 3 * file.width * file.height * file.planeCount());
      for (int n = 0; n < file.planeCount(); n += 3) {
        stack.addSlice(
            null,
            RgbChannels.merge(
                (byte[]) file.plane(n),
                (byte[]) file.plane(n + 1),
                (byte[]) file.plane(n + 2),
                file.width));
      }
      return stack;
    }
    if (EnumSet.of(
            SampleType.BOOL,
            SampleType.UINT8,
            SampleType.UINT16,
            SampleType.INT16,
            SampleType.FLOAT32)
        .contains(file.type)) {
      for (Object plane : file.planes()) {
        stack.addSlice(null, file.type == SampleType.INT16 ? flipSign((short[]) plane) : plane);
      }
    } else {
      stack = new TypedStack(file.width, file.height, file.type, file.planes());
    }
    if (file.metadata.palette != null) {
      stack.setColorModel(file.metadata.palette);
    }
    return stack;
  }

  /** Adds or takes away the 32768 by which ImageJ holds signed values too high, in place. */
  private static short[] flipSign(short[] plane) {
    for (int i = 0; i < plane.length; i++) {
      plane[i] = (short) (plane[i] ^ 0x8000);
    }
    return plane;
  }

  /**
   * Returns a view of an image for a writer.
   *
   * @param source the image that this is a version of, whose file's headers it keeps; or null
   */
  public static FileImage toFile(ImagePlus image, @Nullable ImagePlus source) {
    FileMetadata metadata =
        FileDisplaySettings.collect(image, source == null ? new FileMetadata() : metadata(source));
    boolean packed = image.getBitDepth() == 24;
    StackExtent extent =
        StackExtent.known(
            image.getNChannels() * (packed ? 3 : 1), image.getNSlices(), image.getNFrames());
    TypedStack typed = TypedStack.of(image);
    SampleType type =
        packed || typed != null ? SampleType.UINT8 : StackArrays.type(StackArrays.read(image, 0));
    IntFunction<Object> planes = n -> StackArrays.read(image, n);
    if (typed != null) {
      type = typed.type;
      planes = n -> typed.planes[n];
    } else if (packed) {
      planes =
          n ->
              new ColorProcessor(
                      image.getWidth(), image.getHeight(), (int[]) StackArrays.read(image, n / 3))
                  .getChannel(n % 3 + 1);
    } else if (image.getCalibration().isSigned16Bit()) {
      type = SampleType.INT16;
      planes = n -> flipSign(((short[]) StackArrays.read(image, n)).clone());
    }
    return new FileImage(type, image.getWidth(), image.getHeight(), extent, planes, metadata);
  }
}
