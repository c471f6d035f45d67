package lacuna.imagej.brush;

import ij.IJ;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.gui.Roi;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Component;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.KeyEventDispatcher;
import java.awt.KeyboardFocusManager;
import java.awt.Point;
import java.awt.Shape;
import java.awt.TextComponent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.Ellipse2D;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;
import lacuna.imagej.preview.CanvasLayer;
import org.jspecify.annotations.Nullable;

/**
 * The brush's outline at the mouse. While it is over an image, the keys [ and ] change its size.
 * For the event thread.
 */
final class BrushCursor extends MouseAdapter implements KeyEventDispatcher {
  private final IntSupplier size;
  private final IntConsumer resize;
  private final BooleanSupplier isChosen;
  private @Nullable ImageCanvas canvas;
  private @Nullable CanvasLayer layer;
  private Point pixel = new Point();

  BrushCursor(IntSupplier size, IntConsumer resize, BooleanSupplier isChosen) {
    this.size = size;
    this.resize = resize;
    this.isChosen = isChosen;
  }

  void moveTo(ImageCanvas over, MouseEvent event) {
    pixel = new Point(over.offScreenX(event.getX()), over.offScreenY(event.getY()));
    if (!over.equals(canvas)) {
      hide();
      canvas = over;
      over.addMouseListener(this);
      KeyboardFocusManager.getCurrentKeyboardFocusManager().addKeyEventDispatcher(this);
      layer = new CanvasLayer(over);
      layer.show(new Circle(over));
    }
    over.repaint();
  }

  private void hide() {
    if (canvas != null && layer != null) {
      canvas.removeMouseListener(this);
      KeyboardFocusManager.getCurrentKeyboardFocusManager().removeKeyEventDispatcher(this);
      layer.show(null);
    }
    canvas = null;
    layer = null;
  }

  @Override
  public void mouseExited(MouseEvent event) {
    hide();
  }

  @Override
  public boolean dispatchKeyEvent(KeyEvent event) {
    char key = event.getKeyChar();
    if (canvas == null || !canvas.isShowing() || !isChosen.getAsBoolean()) {
      hide();
      return false;
    } else if ((key != '[' && key != ']') || !takesShortcuts(event.getComponent())) {
      return false;
    }
    if (event.getID() == KeyEvent.KEY_TYPED) {
      int now = size.getAsInt();
      resize.accept(key == ']' ? now + Math.max(1, now / 5) : now - Math.max(1, now / 6));
      canvas.repaint();
    }
    return true;
  }

  /**
   * ImageJ's main window counts, since choosing the tool leaves the focus there. Its search bar
   * does not.
   */
  private static boolean takesShortcuts(Component focused) {
    return focused instanceof ImageCanvas
        || focused instanceof ImageWindow
        || (IJ.getInstance() != null
            && SwingUtilities.isDescendingFrom(focused, IJ.getInstance())
            && !(focused instanceof TextComponent || focused instanceof JTextComponent));
  }

  private final class Circle extends Roi {
    private static final long serialVersionUID = 1L;

    private final transient ImageCanvas on;

    Circle(ImageCanvas on) {
      super(0, 0, 1, 1);
      this.on = on;
    }

    @Override
    public void draw(Graphics graphics) {
      if (!isChosen.getAsBoolean()) {
        return;
      }
      double diameter = size.getAsInt() * on.getMagnification();
      Shape circle =
          new Ellipse2D.Double(
              on.screenXD(pixel.x + 0.5) - diameter / 2,
              on.screenYD(pixel.y + 0.5) - diameter / 2,
              diameter,
              diameter);
      Graphics2D g = (Graphics2D) graphics.create();
      // Light on dark, so that it shows on any image.
      g.setStroke(new BasicStroke(3));
      g.setColor(Color.BLACK);
      g.draw(circle);
      g.setStroke(new BasicStroke(1));
      g.setColor(Color.YELLOW);
      g.draw(circle);
      g.dispose();
    }
  }
}
