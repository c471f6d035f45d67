package lacuna.imagej.brush;

import ij.ImagePlus;
import ij.ImageStack;
import java.awt.Rectangle;
import java.lang.reflect.Array;
import java.util.Arrays;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.StackArrays;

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
      Object plane = StackArrays.read(image, firstPlane + c);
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

  /** Returns the patch, for reading only, as a small image with the calibration of a large one. */
  ImagePlus asImage(ImagePlus whole) {
    ImageStack stack = new ImageStack(box.width, box.height);
    for (Object channel : channels) {
      stack.addSlice(null, channel);
    }
    return ImagePlusMetadata.wrapWithDisplaySettings(stack, whole, 1, 1);
  }

  /** Returns a patch in the same place with the pixels of a small image. */
  UndoPatch replacedBy(ImagePlus small) {
    Object[] others = new Object[channels.length];
    Arrays.setAll(others, c -> StackArrays.read(small, c));
    return new UndoPatch(this, others);
  }

  void writeTo(ImagePlus image) {
    for (int c = 0; c < channels.length; c++) {
      Object plane = StackArrays.read(image, firstPlane + c);
      for (int y = 0; y < box.height; y++) {
        System.arraycopy(
            channels[c], y * box.width, plane, (box.y + y) * image.getWidth() + box.x, box.width);
      }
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
