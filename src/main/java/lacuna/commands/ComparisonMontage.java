package lacuna.commands;

import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.imagej.InputImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.preview.PatchPictures;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.ops.Mask;
import net.imglib2.Interval;

/** A picture of several versions of an image side by side, enlarged where the damage is. */
final class ComparisonMontage {
  /** The pixels along the side of the square that is shown, and their enlargement. */
  private static final int SIDE = 56;

  private static final int ZOOM = 3;
  private static final int GAP = 6;
  private static final int CAPTION = 20;
  private static final int MOST_COLUMNS = 5;

  private final PatchPictures patch;
  private final String title;
  private final List<BufferedImage> pictures = new ArrayList<>();
  private final List<String[]> captions = new ArrayList<>();

  /** Starts with the damaged image, in the plane on show or else in the first that has damage. */
  ComparisonMontage(InputImage source, LazyMask mask) {
    LazyImage image = ImageViews.directColour(source.image);
    title = ImageViews.title(image.metadata.title, "side-by-side");
    int colours = ImageShapes.colours(image);
    int[] at = source.shown();
    int plane = (at[2] * image.slices() + at[1]) * image.channels() + at[0] * colours;
    for (int n = 0; n < image.planeCount() && !mask.touches(Xyczt.plane(image, plane)); n++) {
      plane = n;
    }
    Interval damaged = Xyczt.plane(image, plane);
    Point centre = busiest(mask.in(damaged));
    Interval box =
        PatchPictures.square(
            image,
            centre.x,
            centre.y,
            SIDE,
            new int[] {
              (int) damaged.min(Xyczt.C) / colours,
              (int) damaged.min(Xyczt.Z),
              (int) damaged.min(Xyczt.T)
            });
    patch = new PatchPictures(image, box, IntervalMasks.flatten(mask.in(box), Xyczt.C), 0.1);
    add(image, "Damaged", "at " + box.min(0) + ", " + box.min(1));
  }

  /** Returns the centre of the cell of a grid that comes nearest to being half damaged. */
  private static Point busiest(Mask mask) {
    int cell = SIDE / 2;
    Map<Point, Integer> counts = new LinkedHashMap<>();
    mask.forEachRun(
        (only, y, x, length) -> {
          for (int start = x; start < x + length; start = (start / cell + 1) * cell) {
            counts.merge(
                new Point(start / cell * cell + cell / 2, y / cell * cell + cell / 2),
                Math.min(x + length, (start / cell + 1) * cell) - start,
                Integer::sum);
          }
        });
    return counts.entrySet().stream()
        .min(Comparator.comparingInt(count -> Math.abs(2 * count.getValue() - cell * cell)))
        .map(Map.Entry::getKey)
        .orElseGet(Point::new);
  }

  void add(LazyImage image, String name, String detail) {
    pictures.add(patch.of(image));
    captions.add(new String[] {name, detail});
  }

  LazyImage image() {
    int rows = (pictures.size() - 1) / MOST_COLUMNS + 1;
    int columns = (pictures.size() - 1) / rows + 1;
    int across = SIDE * ZOOM + GAP;
    int down = across + CAPTION + CAPTION / 2;
    BufferedImage sheet =
        new BufferedImage(columns * across + GAP, rows * down, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = sheet.createGraphics();
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
    graphics.setColor(Color.BLACK);
    for (int n = 0; n < pictures.size(); n++) {
      BufferedImage picture = pictures.get(n);
      int left = GAP + n % columns * across;
      int top = n / columns * down;
      graphics.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 12));
      graphics.drawString(captions.get(n)[0], left, top + 14);
      graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
      graphics.drawString(captions.get(n)[1], left, top + 27);
      graphics.drawImage(
          picture,
          left,
          top + down - across,
          ZOOM * picture.getWidth(),
          ZOOM * picture.getHeight(),
          null);
    }
    graphics.dispose();
    return ImagePlusImages.of(new ImagePlus(title, new ColorProcessor(sheet)));
  }
}
