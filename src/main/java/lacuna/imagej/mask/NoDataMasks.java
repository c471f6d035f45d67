package lacuna.imagej.mask;

import ij.ImagePlus;
import lacuna.image.SampleType;
import lacuna.imagej.image.FileImages;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.image.StackArrays;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;

/** Masks of the pixels that have a no-data value. */
public final class NoDataMasks {
  private NoDataMasks() {}

  /** Returns the pixels of a value. In colour, red, green and blue must all have it. */
  public static Mask of(ImagePlus image, double value, Monitor monitor) {
    ImagePlusPixels pixels = ImagePlusPixels.of(image, monitor);
    SampleType type = pixels.type();
    Object one = type.allocate(1);
    type.set(one, 0, value);
    // A float matches as it would be stored. ImageJ holds signed values 32768 too high.
    double stored =
        type.isFloat()
            ? type.get(one, 0)
            : value + (image.getCalibration().isSigned16Bit() ? 32768 : 0);
    long[] size = pixels.shape().dimensions();
    boolean colour =
        pixels.shape().isColour() || (size[2] >= 3 && FileImages.metadata(image).colour);
    int together = colour ? (int) size[2] : 1;
    size[2] /= together;
    int width = image.getWidth();
    Mask.Builder mask = Mask.builder(size);
    for (int n = 0; n < pixels.planeCount(); n += together) {
      StackArrays.stopIfCancelled(monitor);
      for (int i = 0; i < width * image.getHeight(); i++) {
        boolean missing = true;
        for (int c = 0; missing && c < Math.min(3, together); c++) {
          missing = type.get(pixels.plane(n + c), i) == stored;
        }
        if (missing) {
          mask.add(n / together, i / width, i % width, 1);
        }
      }
    }
    return mask.build();
  }
}
