package lacuna.imagej.data;

import ij.ImagePlus;
import ij.ImageStack;
import java.awt.Rectangle;
import java.lang.reflect.Array;
import java.util.Arrays;

/** A copy of a rectangle of one slice and frame, in all channels. */
final class Patch {
  private final Rectangle box;
  private final int firstPlane;
  private final Object[] channels;

  /** Copies a rectangle from the channels that start at a plane, counted from 0. */
  Patch(ImagePlus image, Rectangle box, int firstPlane) {
    this.box = box;
    this.firstPlane = firstPlane;
    channels = new Object[image.getNChannels()];
    for (int c = 0; c < channels.length; c++) {
      Object plane = Planes.read(image, firstPlane + c);
      channels[c] = Array.newInstance(plane.getClass().getComponentType(), box.width * box.height);
      for (int y = 0; y < box.height; y++) {
        System.arraycopy(
            plane, (box.y + y) * image.getWidth() + box.x, channels[c], y * box.width, box.width);
      }
    }
  }

  private Patch(Patch place, Object[] channels) {
    box = place.box;
    firstPlane = place.firstPlane;
    this.channels = channels;
  }

  /** Returns the patch, for reading only, as a small image with the calibration of a large one. */
  ImagePlus asImage(ImagePlus whole) {
    ImageStack stack = new ImageStack(box.width, box.height);
    for (Object channel : channels) {
      stack.addSlice(null, channel);
    }
    return Appearance.look(stack, whole, 1, 1);
  }

  /** Returns a patch in the same place with the pixels of a small image. */
  Patch replacedBy(ImagePlus small) {
    Object[] others = new Object[channels.length];
    Arrays.setAll(others, c -> Planes.read(small, c));
    return new Patch(this, others);
  }

  void writeTo(ImagePlus image) {
    for (int c = 0; c < channels.length; c++) {
      Object plane = Planes.read(image, firstPlane + c);
      for (int y = 0; y < box.height; y++) {
        System.arraycopy(
            channels[c], y * box.width, plane, (box.y + y) * image.getWidth() + box.x, box.width);
      }
    }
  }

  /** Returns whether an image, which has the same size as before, still holds these pixels. */
  boolean isIn(ImagePlus image) {
    return Arrays.deepEquals(channels, new Patch(image, box, firstPlane).channels);
  }

  long samples() {
    return (long) box.width * box.height * channels.length;
  }
}
