package lacuna.imagej.data;

import ij.ImagePlus;
import ij.ImageStack;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;

/** Shows a quantity that has a value at each sample of an image, such as an expected error. */
public final class Maps {
  private Maps() {}

  /** Returns a 32-bit image of a map that has the {@link Shape} of a source, with its scale. */
  public static ImagePlus toImage(
      RandomAccessibleInterval<? extends RealType<?>> map, String title, ImagePlus source) {
    Shape shape = Shape.of(source);
    int channels = shape.channels * (shape.colour ? 3 : 1);
    int planes = channels * shape.slices * shape.frames;
    Memory.require(4.0 * shape.width * shape.height * planes);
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
    Appearance.copyScale(source, image);
    return image;
  }
}
