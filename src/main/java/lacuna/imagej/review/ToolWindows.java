package lacuna.imagej.review;

import ij.ImagePlus;
import ij.WindowManager;
import java.awt.Insets;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.WindowConstants;
import lacuna.imagej.dialog.WindowPlacement;

/** Makes the Swing windows that go with a result, and lists them in ImageJ's Window menu. */
final class ToolWindows {
  private ToolWindows() {}

  static JFrame create(String title) {
    JFrame window = new JFrame(title);
    window.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
    window.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            WindowManager.removeWindow(window);
          }
        });
    return window;
  }

  static JButton button(String label, String tip, Runnable action) {
    JButton button = new JButton(label);
    button.setName(label);
    button.setToolTipText(tip);
    // The keys stay with the list or the text.
    button.setFocusable(false);
    button.setMargin(new Insets(2, 8, 2, 8));
    button.addActionListener(event -> action.run());
    return button;
  }

  /** Shows a window beside an image's. */
  static void show(JFrame window, ImagePlus image) {
    window.pack();
    if (image.getWindow() != null) {
      WindowPlacement.beside(image.getWindow().getBounds(), window);
    }
    WindowManager.addWindow(window);
    window.setVisible(true);
  }
}
