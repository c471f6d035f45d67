package lacuna.imagej.review;

import ij.IJ;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.JComponent;
import lacuna.core.RunLengthMask;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.imagej.preview.PatchPictures;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/** Shows one row of a review enlarged, before and after the repair. */
final class DetailView extends JComponent {
  private static final long serialVersionUID = 1L;

  private static final int SIDE = 200;
  private static final int GAP = 12;
  private static final int CAPTION = 18;

  /** The pixels along the side of the square for a single pixel, a long line and a wide area. */
  private static final int FEWEST = 25;

  private static final int ALONG_LINE = 50;
  private static final int MOST = 400;

  /** White lies as far again above the surroundings, so that a real spot shows its blurred rim. */
  private static final double HEADROOM = 1;

  /** Reads the pictures, since a plane may have to come from the disk. */
  private final transient Executor reader = ReviewWindow.worker();

  private final AtomicInteger latest = new AtomicInteger();
  private transient List<BufferedImage> pictures = Collections.emptyList();
  private transient List<String> captions = Collections.emptyList();
  private final Rectangle marked = new Rectangle();
  private Color colour = Color.BLACK;

  DetailView() {
    setName("detail");
    setPreferredSize(new Dimension(2 * SIDE + GAP, SIDE + CAPTION));
  }

  /** Starts to read a row's pictures. Without a row, it shows nothing. */
  void show(@Nullable ReviewItem item, LazyImage before, LazyImage after) {
    int ticket = latest.incrementAndGet();
    if (item == null) {
      pictures = Collections.emptyList();
      repaint();
      return;
    }
    reader.execute(
        () -> {
          try {
            if (ticket == latest.get()) {
              read(item, before, after);
            }
          } catch (BadInputException e) {
            IJ.showStatus(e.getMessage());
          }
        });
  }

  private void read(ReviewItem item, LazyImage before, LazyImage after) {
    int longer = Math.max(item.bounds.width, item.bounds.height);
    int shorter = Math.min(item.bounds.width, item.bounds.height);
    int side =
        Math.max(FEWEST, Math.max(Math.min(2 * longer, ALONG_LINE), Math.min(2 * shorter, MOST)));
    Interval box =
        PatchPictures.square(
            before, item.x, item.y, side, Arrays.stream(item.position).map(at -> at - 1).toArray());
    Mask.Builder damaged = Mask.builder(box.dimension(0), box.dimension(1));
    RunLengthMask pixels = item.pixels(before);
    for (int run = 0; run < pixels.count(); run++) {
      damaged.add(
          0,
          pixels.row(run) - (int) box.min(1),
          pixels.start(run) - (int) box.min(0),
          pixels.length(run));
    }
    PatchPictures patch = new PatchPictures(before, box, damaged.build(), HEADROOM);
    List<BufferedImage> read = Arrays.asList(patch.of(before), patch.of(after));
    List<String> words =
        Arrays.asList("Before" + value(before, box, item), "After" + value(after, box, item));
    EventQueue.invokeLater(
        () -> {
          pictures = read;
          captions = words;
          marked.setBounds(item.bounds);
          marked.translate((int) -box.min(0), (int) -box.min(1));
          colour = item.taken ? FindingMarks.TAKEN : FindingMarks.LEFT;
          setToolTipText(String.join("; ", words));
          repaint();
        });
  }

  /** Returns the strongest pixel's value, or nothing for a colour. */
  private static String value(LazyImage image, Interval box, ReviewItem item) {
    if (box.dimension(Xyczt.C) > 1) {
      return "";
    }
    Interval pixel =
        Xyczt.with(Xyczt.with(box, Xyczt.X, item.x, item.x + 1L), Xyczt.Y, item.y, item.y + 1L);
    double value = image.read(pixel).get(0);
    return ": "
        + (image.type.isFloat() ? Float.toString((float) value) : Long.toString((long) value));
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    for (int n = 0; n < pictures.size(); n++) {
      BufferedImage picture = pictures.get(n);
      double zoom = (double) SIDE / Math.max(picture.getWidth(), picture.getHeight());
      int width = (int) Math.round(zoom * picture.getWidth());
      int height = (int) Math.round(zoom * picture.getHeight());
      int left = (getWidth() - GAP) / 2 - SIDE + n * (SIDE + GAP);
      graphics.setColor(getForeground());
      graphics.drawString(captions.get(n), left, CAPTION - 5);
      Graphics inside = graphics.create(left, CAPTION, width, height);
      inside.drawImage(picture, 0, 0, width, height, null);
      inside.setColor(colour);
      // Two pixels are left free around the finding, since its rim is what tells it from signal.
      inside.drawRect(
          (int) (zoom * (marked.x - 2)),
          (int) (zoom * (marked.y - 2)),
          (int) (zoom * (marked.width + 4)),
          (int) (zoom * (marked.height + 4)));
      inside.dispose();
    }
  }
}
