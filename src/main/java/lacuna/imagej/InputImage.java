package lacuna.imagej;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import java.util.Arrays;
import lacuna.image.LazyImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.io.ImageJSettings;
import lacuna.job.mask.ImageViews;
import lacuna.ops.BadInputException;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** An image that a command was given: a window's, a file's, or an ImgLib2 image from a script. */
public final class InputImage {
  public final LazyImage image;

  /** The ImageJ image that it stands for, if any. It need not be on the screen. */
  public final @Nullable ImagePlus window;

  private InputImage(LazyImage image, @Nullable ImagePlus window) {
    this.image = image;
    this.window = window;
  }

  /** Takes the value of the input with some key, or refuses one that is no image. */
  public static InputImage of(String key, Object value) {
    if (value instanceof ImagePlus) {
      return new InputImage(ImagePlusImages.of((ImagePlus) value), (ImagePlus) value);
    } else if (value instanceof LazyImage) {
      return new InputImage((LazyImage) value, null);
    } else if (value instanceof RandomAccessibleInterval
        && ((RandomAccessibleInterval<?>) value).getType() instanceof RealType) {
      return new InputImage(ImgLib2Images.of(key, (RandomAccessibleInterval<?>) value), null);
    }
    throw new BadInputException(
        key
            + " must be an ImagePlus, a Dataset or an ImgLib2 image of real numbers, not "
            + (value instanceof RoiSet ? "ROIs" : "a " + value.getClass().getSimpleName())
            + ".");
  }

  /** Returns the window's selection, or the one that was saved in the file. */
  public @Nullable Roi selection() {
    return window != null ? window.getRoi() : ImageJSettings.of(image.metadata).selection();
  }

  public @Nullable Overlay overlay() {
    return window != null ? window.getOverlay() : ImageJSettings.of(image.metadata).overlay();
  }

  /** Returns the channel, the slice and the frame on show, from 0. Without a window, the first. */
  public int[] shown() {
    return window == null ? new int[3] : shown(window);
  }

  /** Returns an image's current channel, slice and frame, from 0. {@code getZ} can lag. */
  public static int[] shown(ImagePlus image) {
    return Arrays.stream(image.convertIndexToPosition(Math.max(1, image.getCurrentSlice())))
        .map(at -> at - 1)
        .toArray();
  }

  /** Returns the slice and frame on show, with all channels. */
  public Interval shownPlanes() {
    return ImageViews.position(image, shown()[1], shown()[2]);
  }

  /** Returns whether ImageJ reads the image from the disk plane by plane. */
  public boolean isVirtual() {
    return window != null && window.getImageStack().isVirtual();
  }
}
