package lacuna.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;

/** Makes ImageJ images of ImgLib2 images that did not come from one. */
public final class ImagePlusFactory {
  private ImagePlusFactory() {}

  /**
   * Returns a 32-bit image of a map that has the {@link HyperstackAxes} of a source, with its
   * scale.
   */
  public static ImagePlus toImage(
      RandomAccessibleInterval<? extends RealType<?>> map, String title, ImagePlus source) {
    HyperstackAxes shape = HyperstackAxes.of(source);
    int channels = shape.channels * (shape.colour ? 3 : 1);
    int planes = channels * shape.slices * shape.frames;
    MemoryCheck.require(4.0 * shape.width * shape.height * planes);
    ImageStack stack = new ImageStack(shape.width, shape.height);
    Cursor<? extends RealType<?>> cursor = Views.flatIterable(map).cursor();
    float highest = 0;
    for (int n = 0; n < planes; n++) {
      float[] plane = new float[shape.width * shape.height];
      for (int i = 0; i < plane.length; i++) {
        plane[i] = cursor.next().getRealFloat();
        highest = plane[i] > highest ? plane[i] : highest;
      }
      stack.addSlice(null, plane);
    }
    ImagePlus image = new ImagePlus(title, stack);
    image.setDimensions(channels, shape.slices, shape.frames);
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    image.setDisplayRange(0, highest);
    ImagePlusMetadata.copyScale(source, image);
    return image;
  }

  /**
   * Returns a 16-bit image of an XY image, or an RGB image of an XYC one with three 8-bit channels.
   */
  public static ImagePlus toPicture(
      RandomAccessibleInterval<? extends RealType<?>> values, String title) {
    int width = (int) values.dimension(0);
    int height = (int) values.dimension(1);
    boolean rgb = values.numDimensions() > 2;
    ImageProcessor picture =
        rgb ? new ColorProcessor(width, height) : new ShortProcessor(width, height);
    Cursor<? extends RealType<?>> cursor = Views.flatIterable(values).cursor();
    for (int c = 0; c < (rgb ? 3 : 1); c++) {
      for (int i = 0; i < width * height; i++) {
        picture.set(i, picture.get(i) << 8 | (int) cursor.next().getRealFloat());
      }
    }
    if (!rgb) {
      picture.resetMinAndMax();
    }
    return new ImagePlus(title, picture);
  }
}
