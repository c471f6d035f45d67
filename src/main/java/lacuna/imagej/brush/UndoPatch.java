package lacuna.imagej.brush;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.lang.reflect.Array;
import java.util.Arrays;
import lacuna.imagej.InputImage;

/** A copy of a rectangle of one slice and frame, in all channels. */
final class UndoPatch {
  private final Rectangle box;
  private final int firstPlane;
  private final Object[] channels;

  /** Copies a rectangle from the channels that start at a plane, counted from 0. */
  UndoPatch(ImagePlus image, Rectangle box, int firstPlane) {
    this.box = box;
    this.firstPlane = firstPlane;
    channels = new Object[image.getNChannels()];
    for (int c = 0; c < channels.length; c++) {
      Object plane = image.getStack().getPixels(firstPlane + c + 1);
      channels[c] = Array.newInstance(plane.getClass().getComponentType(), box.width * box.height);
      for (int y = 0; y < box.height; y++) {
        System.arraycopy(
            plane, (box.y + y) * image.getWidth() + box.x, channels[c], y * box.width, box.width);
      }
    }
  }

  private UndoPatch(UndoPatch place, Object[] channels) {
    box = place.box;
    firstPlane = place.firstPlane;
    this.channels = channels;
  }

  /** Returns a patch in the same place with the pixels of a small image. */
  UndoPatch replacedBy(ImagePlus small) {
    Object[] others = new Object[channels.length];
    Arrays.setAll(others, c -> small.getStack().getPixels(c + 1));
    return new UndoPatch(this, others);
  }

  void writeTo(ImagePlus image) {
    for (int c = 0; c < channels.length; c++) {
      int number = firstPlane + c + 1;
      Object plane = image.getStack().getPixels(number);
      paste(channels[c], plane, image.getWidth());
      if (image.getStack().isVirtual()) {
        // A virtual stack keeps only the planes that it is given, and the window has its own copy.
        image.getStack().setPixels(plane, number);
        int shown = InputImage.shown(image)[0];
        if (number == image.getCurrentSlice() + c - shown) {
          ImageProcessor displayed =
              image.isComposite() && c != shown
                  ? ((CompositeImage) image).getProcessor(c + 1)
                  : image.getProcessor();
          if (displayed != null) {
            paste(channels[c], displayed.getPixels(), image.getWidth());
          }
        }
      }
    }
  }

  private void paste(Object patch, Object plane, int width) {
    for (int y = 0; y < box.height; y++) {
      System.arraycopy(patch, y * box.width, plane, (box.y + y) * width + box.x, box.width);
    }
  }

  /** Returns whether an image, which has the same size as before, still holds these pixels. */
  boolean isIn(ImagePlus image) {
    return Arrays.deepEquals(channels, new UndoPatch(image, box, firstPlane).channels);
  }

  long samples() {
    return (long) box.width * box.height * channels.length;
  }
}
