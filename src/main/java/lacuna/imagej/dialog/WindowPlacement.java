package lacuna.imagej.dialog;

import ij.gui.GUI;
import java.awt.Rectangle;
import java.awt.Window;

/** Puts a window where it hides as little as possible of an image's. */
public final class WindowPlacement {
  private static final int GAP = 8;

  private WindowPlacement() {}

  /** Moves a window to the right or the left of some bounds, and keeps it on their screen. */
  public static void beside(Rectangle image, Window window) {
    Rectangle screen = GUI.getMaxWindowBounds(image.getLocation());
    int right = image.x + image.width + GAP;
    int left = image.x - window.getWidth() - GAP;
    int last = screen.x + screen.width - window.getWidth();
    int x = last - right >= Math.min(0, left - screen.x) ? right : left;
    window.setLocation(
        Math.max(screen.x, Math.min(last, x)),
        Math.max(screen.y, Math.min(image.y, screen.y + screen.height - window.getHeight())));
  }
}
