package lacuna.imagej.preview;

import ij.ImagePlus;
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
}
