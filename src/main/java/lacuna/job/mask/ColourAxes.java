package lacuna.job.mask;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.ArrayList;
import java.util.List;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.ops.Mask;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.view.Views;

/**
 * Arranges an image's axes for the methods in {@code lacuna.ops}.
 *
 * <p>Usually the axes stay XYCZT. The exception is an RGB image with several channels, which is
 * stored with three planes for each channel. Its C axis is split in two, one axis for the colour
 * and one for the channel, so that red, green and blue are filled together while the channels stay
 * independent. The order of the planes does not change.
 */
public final class ColourAxes {
  private final boolean sixAxes;

  public ColourAxes(LazyImage image) {
    sixAxes = ImageShapes.colours(image) > 1 && ImageShapes.channels(image) > 1;
  }

  public String layout() {
    return sixAxes ? "XYC-ZT" : "XYCZT";
  }

  public double[] spacing(double[] xyczt) {
    return sixAxes ? new double[] {xyczt[X], xyczt[Y], 1, 1, xyczt[Z], xyczt[T]} : xyczt;
  }

  /** Returns the position of a pixel's first channel. */
  public long[] position(long[] xyczt) {
    return sixAxes ? new long[] {xyczt[X], xyczt[Y], 0, 0, xyczt[Z], xyczt[T]} : xyczt;
  }

  public long[] size(long[] xyczt) {
    long colours = Math.min(3, xyczt[C]);
    return sixAxes
        ? new long[] {xyczt[X], xyczt[Y], colours, xyczt[C] / colours, xyczt[Z], xyczt[T]}
        : xyczt;
  }

  public Mask view(Mask mask) {
    return IntervalMasks.reshape(mask, size(mask.dimensions()));
  }

  /** Returns a view of pixels that have all the image's channels, or one for all. */
  public <V> RandomAccessibleInterval<V> view(RandomAccessibleInterval<V> pixels) {
    if (!sixAxes) {
      return pixels;
    }
    long[] size = size(pixels.dimensionsAsLongArray());
    List<RandomAccessibleInterval<V>> channels = new ArrayList<>();
    for (long first = 0; first < pixels.dimension(C); first += size[C]) {
      channels.add(Views.offsetInterval(pixels, Xyczt.with(pixels, C, first, first + size[C])));
    }
    return Views.moveAxis(Views.stack(channels), AXES, C + 1);
  }
}
