package lacuna.job.folder;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Draws the small grey pictures of a batch's report. Each is returned as a {@code data:} URL that
 * contains a PNG, so the report needs no other files.
 */
final class Thumbnails {
  private static final int FEWEST_PIXELS = 24;
  private static final int MOST_PIXELS = 48;
  private static final int MAP_PIXELS = 256;

  private Thumbnails() {}

  /**
   * Returns the surroundings of a repair, before and after it.
   *
   * @param sameContrast whether both have the contrast of the later one, which a defect does not
   *     distort
   */
  static List<String> ofSite(
      RepairSite site, LazyImage before, LazyImage after, boolean sameContrast) {
    int side = Math.max(FEWEST_PIXELS, Math.min(16 * MOST_PIXELS, 4 * site.reach));
    Interval plane = Xyczt.plane(before, site.plane);
    long[] centre = {site.x, site.y};
    IntToLongFunction start =
        a ->
            a >= C
                ? plane.min(a)
                : Math.max(0, Math.min(before.dimension(a) - side, centre[a] - side / 2));
    Interval box =
        Intervals.intersect(plane, Xyczt.interval(start, a -> start.applyAsLong(a) + side));
    return pair(before.read(box), ImageShapes.readCompanion(after, box), sameContrast);
  }

  /** Returns an image's middle plane, reduced. */
  static String ofField(LazyImage image) {
    Interval plane =
        Xyczt.with(ImageViews.position(image, image.slices() / 2, image.frames() / 2), C, 0, 1);
    Interval part =
        Intervals.intersect(plane, Xyczt.interval(plane::min, a -> plane.min(a) + 4096));
    SampleBlock block = image.read(part);
    return picture(block, 2 * MOST_PIXELS, range(block), false);
  }

  /** Returns a camera's map, reduced so that every defect still shows. */
  static String ofMap(LazyMask map) {
    LazyImage image = map.mergeChannels((int) map.dimension(C)).asImage(new ImageMetadata());
    return picture(image.read(image), MAP_PIXELS, new double[] {0, 255}, true);
  }

  private static List<String> pair(SampleBlock before, SampleBlock after, boolean sameContrast) {
    double[] range = range(sameContrast ? after : before);
    return Arrays.asList(
        picture(before, MOST_PIXELS, range, false),
        picture(after, MOST_PIXELS, sameContrast ? range : new double[] {0, 255}, !sameContrast));
  }

  /** Returns the values to show as black and white. They leave room for a defect to stand out. */
  private static double[] range(SampleBlock block) {
    int stride = block.size() / 10_000 + 1;
    double[] values =
        IntStream.range(0, block.size() / stride)
            .mapToDouble(i -> block.get(i * stride))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (values.length == 0) {
      return new double[] {0, 1};
    }
    double low = values[values.length / 100];
    double high = values[values.length - 1 - values.length / 100];
    double room =
        high > low ? (high - low) / 4 : Math.max(Double.MIN_NORMAL, Math.abs(high) / 1000);
    return high == low && high == 0 ? new double[] {0, 1} : new double[] {low - room, high + room};
  }

  /**
   * Reduces a plane by whole factors to at most so many pixels across, by the mean or the maximum.
   */
  private static String picture(SampleBlock plane, int most, double[] range, boolean byMaximum) {
    int width = (int) plane.dimension(X);
    int height = (int) plane.dimension(Y);
    int step = (Math.max(width, height) - 1) / most + 1;
    BufferedImage picture =
        new BufferedImage(
            (width - 1) / step + 1, (height - 1) / step + 1, BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < picture.getHeight(); y++) {
      for (int x = 0; x < picture.getWidth(); x++) {
        DoubleSummaryStatistics cell = new DoubleSummaryStatistics();
        for (int v = y * step; v < Math.min(height, (y + 1) * step); v++) {
          for (int u = x * step; u < Math.min(width, (x + 1) * step); u++) {
            cell.accept(plane.get(v * width + u));
          }
        }
        double share =
            ((byMaximum ? cell.getMax() : cell.getAverage()) - range[0]) / (range[1] - range[0]);
        picture
            .getRaster()
            .setSample(x, y, 0, (int) Math.round(255 * Math.max(0, Math.min(1, share))));
      }
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(png)) {
      ImageIO.write(picture, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray());
  }
}
