package lacuna.imagej.preview;

import ij.gui.GUI;
import ij.gui.ImageCanvas;
import java.awt.Canvas;
import java.awt.Color;
import java.awt.Dialog;
import java.awt.Frame;
import java.awt.Graphics;
import java.awt.Image;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A window beside an image's, which shows the same part of a second picture at the same zoom.
 * ImageJ does not know it as an image, so no command can take it for its source. For the event
 * thread only.
 */
final class SidePicture {
  private final ImageCanvas source;
  private final Canvas canvas = new PictureCanvas();
  private @Nullable Frame frame;
  private @Nullable Image picture;

  SidePicture(ImageCanvas source) {
    this.source = source;
  }

  /** Shows a picture of the source's size. Without one, a window that is open goes blank. */
  void show(String title, @Nullable Image next) {
    picture = next;
    if (frame == null && next != null) {
      frame = open(title);
    }
    canvas.repaint();
  }

  private Frame open(String title) {
    Frame opened = new Frame(title);
    opened.setFocusableWindowState(false);
    canvas.setPreferredSize(source.getSize());
    opened.add(canvas);
    opened.pack();
    Window beside = source.getImage().getWindow();
    if (beside != null) {
      opened.setLocation(
          freeX(beside, opened.getWidth()), beside.getY() + source.getY() - opened.getInsets().top);
    }
    opened.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            close();
          }
        });
    opened.setVisible(true);
    dialogs().forEach(Window::toFront);
    return opened;
  }

  /**
   * Returns a place to the left of a window if there is room, and else right of it and any dialog.
   */
  private static int freeX(Window beside, int width) {
    Rectangle screen = GUI.getMaxWindowBounds(beside);
    if (beside.getX() - width >= screen.x) {
      return beside.getX() - width;
    }
    int right =
        Stream.concat(Stream.of(beside), dialogs())
            .mapToInt(window -> window.getX() + window.getWidth())
            .max()
            .orElse(0);
    return Math.min(right, screen.x + screen.width - width);
  }

  private static Stream<Window> dialogs() {
    return Stream.of(Window.getWindows())
        .filter(window -> window instanceof Dialog && window.isShowing());
  }

  void close() {
    if (frame != null) {
      frame.dispose();
      frame = null;
    }
  }

  private final class PictureCanvas extends Canvas {
    private static final long serialVersionUID = 1L;

    @Override
    public void paint(Graphics g) {
      g.setColor(Color.GRAY);
      g.fillRect(0, 0, getWidth(), getHeight());
      if (picture != null) {
        Rectangle part = source.getSrcRect();
        int width = (int) (part.width * source.getMagnification());
        int height = (int) (part.height * source.getMagnification());
        g.drawImage(
            picture,
            0,
            0,
            width,
            height,
            part.x,
            part.y,
            part.x + part.width,
            part.y + part.height,
            null);
      }
    }
  }
}
