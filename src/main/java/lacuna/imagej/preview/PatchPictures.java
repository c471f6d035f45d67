package lacuna.imagej.preview;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.awt.image.BufferedImage;
import java.util.BitSet;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Draws one small square of an image and of its restorations, all at the contrast of the square's
 * sound pixels. A window's own contrast would hide a faint flaw in a dark or a bright place.
 */
public final class PatchPictures {
  /** The share of the sound pixels that may be black, and of those that may be white. */
  private static final double CLIPPED = 0.01;

  /** The square, in one channel or in the three colours of RGB. */
  public final Interval box;

  private final double black;
  private final double white;

  /**
   * Takes the contrast from an image.
   *
   * @param damaged the pixels of the square that do not count, in a mask of its width and height
   * @param headroom how far white lies above the sound pixels, as a share of their range
   */
  public PatchPictures(LazyImage image, Interval box, Mask damaged, double headroom) {
    this.box = box;
    SampleBlock block = ImageViews.directColour(image).read(box);
    int width = (int) box.dimension(X);
    int area = width * (int) box.dimension(Y);
    BitSet skipped = new BitSet();
    if (damaged.count() < area) {
      damaged.forEachRun(
          (only, y, x, length) -> skipped.set(y * width + x, y * width + x + length));
    }
    double[] sound =
        IntStream.range(0, block.size())
            .filter(i -> !skipped.get(i % area))
            .mapToDouble(block::get)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int clipped = (int) (CLIPPED * sound.length);
    double low = sound.length == 0 ? 0 : sound[clipped];
    double high = sound.length == 0 ? 0 : sound[sound.length - 1 - clipped];
    // Flat surroundings become the middle grey, against which any other value shows.
    double margin = high > low ? 0 : Math.max(Double.MIN_NORMAL, 1e-3 * Math.abs(high));
    black = low - margin - headroom / 4 * (high - low);
    white = high + margin + headroom * (high - low);
  }

  /**
   * Returns the square of a side that is centred on a pixel, as far as the image allows.
   *
   * @param position the channel as ImageJ counts them, the slice and the frame, from 0
   */
  public static Interval square(LazyImage source, int x, int y, int side, int[] position) {
    LazyImage image = ImageViews.directColour(source);
    int colours = ImageShapes.colours(image);
    int width = Math.min(side, image.width());
    int height = Math.min(side, image.height());
    return Intervals.createMinSize(
        Math.max(0, Math.min(image.width() - width, x - width / 2)),
        Math.max(0, Math.min(image.height() - height, y - height / 2)),
        (long) position[0] * colours,
        position[1],
        position[2],
        width,
        height,
        colours,
        1,
        1);
  }

  /** Returns the square of an image, at one screen pixel for each of its own. */
  public BufferedImage of(LazyImage image) {
    SampleBlock block = ImageViews.directColour(image).read(box);
    int width = (int) box.dimension(X);
    int height = (int) box.dimension(Y);
    BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < width * height; i++) {
      int rgb = 0;
      for (int colour = 0; colour < 3; colour++) {
        double value = block.get(i + colour % (int) box.dimension(C) * width * height);
        rgb = rgb << 8 | (int) Math.max(0, Math.min(255, 256 * (value - black) / (white - black)));
      }
      picture.setRGB(i % width, i / width, rgb);
    }
    return picture;
  }
}
