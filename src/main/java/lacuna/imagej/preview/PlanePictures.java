package lacuna.imagej.preview;

import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.awt.Image;
import lacuna.image.LazyImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.job.mask.ImageViews;

/** Draws a plane of an image as its window would. */
public final class PlanePictures {
  private PlanePictures() {}

  /**
   * Returns the picture of an image at a position.
   *
   * @param position the channel as ImageJ counts them, the slice and the frame, from 0
   */
  public static Image of(LazyImage image, int[] position) {
    ImagePlus plane =
        ImagePlusImages.toImagePlus(
            ImageViews.crop(image, ImageViews.position(image, position[1], position[2])));
    plane.setPositionWithoutUpdate(Math.min(position[0] + 1, plane.getNChannels()), 1, 1);
    if (plane.isComposite()) {
      plane.updateImage();
      return plane.getImage();
    }
    return plane.getProcessor().createImage();
  }

  /** Returns the picture of one plane of 32-bit differences, in which 0 is a middle grey. */
  public static Image ofDifference(LazyImage image, int[] position) {
    int index = position[0] + image.channels() * (position[1] + image.slices() * position[2]);
    FloatProcessor plane =
        new FloatProcessor(image.width(), image.height(), (float[]) image.plane(index));
    double reach = Math.max(3 * plane.getStats().stdDev, Float.MIN_NORMAL);
    plane.setMinAndMax(-reach, reach);
    return plane.createImage();
  }
}
