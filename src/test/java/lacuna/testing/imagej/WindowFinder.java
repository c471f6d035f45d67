package lacuna.testing.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.ImageCanvas;
import java.awt.AWTException;
import java.awt.Button;
import java.awt.Component;
import java.awt.Container;
import java.awt.Panel;
import java.awt.Point;
import java.awt.Robot;
import java.awt.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.swing.JComponent;

/** Inside ImageJ's JVM: finds what is on the screen, and waits for it to appear. */
final class WindowFinder {
  private WindowFinder() {}

  static ImageCanvas raise(String title) {
    ImageCanvas canvas =
        await(
            title,
            () ->
                Optional.ofNullable(WindowManager.getImage(title))
                    .map(ImagePlus::getCanvas)
                    .filter(Component::isShowing));
    canvas.getImage().getWindow().toFront();
    return canvas;
  }

  static Point settled(Component component) throws AWTException {
    Robot robot = new Robot();
    Point at = null;
    while (!component.getLocationOnScreen().equals(at)) {
      at = component.getLocationOnScreen();
      robot.waitForIdle();
      robot.delay(40);
    }
    return at;
  }

  static Window window(Component component) {
    return component instanceof Window window ? window : window(component.getParent());
  }

  static Component component(String name) {
    return await(
        name,
        () ->
            showing().stream()
                .filter(
                    part ->
                        name.equals(
                            part instanceof Button button
                                ? button.getLabel().strip()
                                : part.getName()))
                .filter(
                    part ->
                        window(part) instanceof GenericDialog
                            || part instanceof JComponent
                            || part.getParent() instanceof Panel)
                .findFirst());
  }

  static List<Component> showing() {
    return Arrays.stream(Window.getWindows())
        .flatMap(window -> parts(window).stream())
        .filter(Component::isShowing)
        .toList();
  }

  static List<Component> parts(Component whole) {
    List<Component> parts = new ArrayList<>(List.of(whole));
    if (whole instanceof Container container) {
      // A command's thread may be building this dialog. Without the lock, a row that is being moved
      // to its column is read as null.
      synchronized (container.getTreeLock()) {
        for (Component child : container.getComponents()) {
          parts.addAll(parts(child));
        }
      }
    }
    return parts;
  }

  static <T> T await(String what, Supplier<Optional<T>> look) {
    for (int tries = 0; tries < 20 * RequestHandler.PATIENCE_SECONDS; tries++) {
      Optional<T> found = look.get();
      if (found.isPresent()) {
        return found.get();
      }
      IJ.wait(20);
    }
    throw new AssertionError("Waited in vain for " + what);
  }
}
