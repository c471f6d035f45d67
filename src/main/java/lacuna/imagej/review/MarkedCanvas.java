package lacuna.imagej.review;

import ij.ImagePlus;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.gui.StackWindow;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Image;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The canvas of a result, which draws Lacuna's marks over whatever ImageJ draws. The image's
 * overlay and the ROI Manager's "Show All" stay the user's, and no mark is measured or saved.
 */
public final class MarkedCanvas extends ImageCanvas {
  private static final long serialVersionUID = 1L;

  private final transient List<Consumer<Graphics2D>> painters = new CopyOnWriteArrayList<>();
  private transient @Nullable Image buffer;

  private MarkedCanvas(ImagePlus image) {
    super(image);
  }

  /** Opens an image's window, with such a canvas. */
  public static MarkedCanvas open(ImagePlus image) {
    MarkedCanvas canvas = new MarkedCanvas(image);
    int slice = image.getCurrentSlice();
    image.setWindow(
        image.getStackSize() > 1 ? new StackWindow(image, canvas) : new ImageWindow(image, canvas));
    image.setSlice(slice);
    return canvas;
  }

  void addPainter(Consumer<Graphics2D> painter) {
    painters.add(painter);
    repaint();
  }

  void removePainter(Consumer<Graphics2D> painter) {
    painters.remove(painter);
    repaint();
  }

  @Override
  public void paint(Graphics graphics) {
    if (painters.isEmpty() || !isDisplayable() || getWidth() < 1 || getHeight() < 1) {
      buffer = null;
      super.paint(graphics);
      return;
    }
    // Drawn straight on the screen, the marks would flicker whenever a selection is dragged.
    if (buffer == null
        || buffer.getWidth(null) != getWidth()
        || buffer.getHeight(null) != getHeight()) {
      buffer = createImage(getWidth(), getHeight());
    }
    Image whole = buffer;
    Graphics below = whole.getGraphics();
    super.paint(below);
    below.dispose();
    Graphics2D above = (Graphics2D) whole.getGraphics();
    painters.forEach(painter -> painter.accept(above));
    above.dispose();
    graphics.drawImage(whole, 0, 0, null);
  }
}
