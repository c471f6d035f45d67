package lacuna.imagej.review;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.ImageCanvas;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Rectangle;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import lacuna.image.LazyImage;
import lacuna.imagej.InputImage;
import lacuna.job.mask.ImageShapes;

/**
 * Frames the findings of the plane on show in a result's window, and tells which one is clicked.
 */
final class FindingMarks implements Consumer<Graphics2D> {
  static final Color TAKEN = Color.CYAN;
  static final Color LEFT = new Color(255, 70, 255);
  private static final Color CHOSEN = Color.YELLOW;

  /** The screen pixels between a finding and its frame. */
  private static final int MARGIN = 4;

  /** A finding that is left with a lower score is framed only while it is chosen. */
  private static final double LEAST_FRAMED = 0.5;

  private final Review review;
  private final ImageCanvas canvas;
  private final Supplier<Optional<ReviewItem>> chosen;

  FindingMarks(Review review, ImageCanvas canvas, Supplier<Optional<ReviewItem>> chosen) {
    this.review = review;
    this.canvas = canvas;
    this.chosen = chosen;
  }

  /** Returns whether the window shows all channels at once. In 32 bits, RGB's colours count so. */
  boolean showsAllChannels() {
    ImagePlus window = canvas.getImage();
    return window.getNChannels() == 1
        || window.getCompositeMode() == IJ.COMPOSITE
        || window.getNChannels() > ImageShapes.channels(review.image);
  }

  boolean isOnShow(ReviewItem item) {
    return onShow().test(item);
  }

  private Predicate<ReviewItem> onShow() {
    ImagePlus window = canvas.getImage();
    LazyImage image = review.image;
    int[] at = InputImage.shown(window);
    int colours = ImageShapes.colours(image);
    boolean all = showsAllChannels();
    int first = (at[2] * image.slices() + at[1]) * image.channels() + (all ? 0 : at[0] * colours);
    return item -> item.isIn(image, first, all ? image.channels() : colours, colours);
  }

  private Rectangle frame(ReviewItem item) {
    Rectangle box = item.bounds;
    int left = canvas.screenX(box.x);
    int top = canvas.screenY(box.y);
    Rectangle frame =
        new Rectangle(
            left,
            top,
            canvas.screenX(box.x + box.width) - left - 1,
            canvas.screenY(box.y + box.height) - top - 1);
    frame.grow(MARGIN, MARGIN);
    return frame;
  }

  @Override
  public void accept(Graphics2D graphics) {
    Predicate<ReviewItem> onShow = onShow();
    Rectangle view = canvas.getSrcRect();
    for (ReviewItem item : review.items) {
      if ((item.taken || item.score() >= LEAST_FRAMED)
          && item.bounds.intersects(view)
          && onShow.test(item)) {
        Rectangle frame = frame(item);
        graphics.setColor(item.taken ? TAKEN : LEFT);
        graphics.drawRect(frame.x, frame.y, frame.width, frame.height);
      }
    }
    chosen
        .get()
        .filter(onShow)
        .map(this::frame)
        .ifPresent(
            frame -> {
              frame.grow(MARGIN, MARGIN);
              graphics.setColor(CHOSEN);
              graphics.setStroke(new BasicStroke(2));
              graphics.draw(frame);
              graphics.setStroke(new BasicStroke(1));
            });
  }

  /**
   * Returns the row whose frame holds a point of the canvas: the smallest, and then the nearest.
   */
  Optional<ReviewItem> at(Point point) {
    return review.items.stream()
        .filter(item -> frame(item).contains(point))
        .filter(onShow())
        .min(
            Comparator.comparingDouble(
                item -> {
                  Rectangle frame = frame(item);
                  return point.distance(frame.getCenterX(), frame.getCenterY())
                      + (frame.width + frame.height) / 8.0;
                }));
  }
}
