package lacuna.imagej.dialog;

import ij.ImagePlus;
import ij.gui.GUI;
import ij.gui.HTMLDialog;
import ij.gui.NonBlockingGenericDialog;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.awt.event.ActionEvent;
import lacuna.imagej.CommandInvocation;
import org.jspecify.annotations.Nullable;

/**
 * A dialog with help that opens beside an image's window if there is room, so as not to hide it.
 */
final class SideDialog extends NonBlockingGenericDialog {
  private static final long serialVersionUID = 1L;

  private final @Nullable Rectangle window;
  private final String page;

  SideDialog(CommandInvocation invocation, @Nullable ImagePlus image) {
    super(invocation.name().replace("...", "") + (image == null ? "" : ": " + image.getTitle()));
    window = image == null || image.getWindow() == null ? null : image.getWindow().getBounds();
    page = HelpPage.page(invocation);
    addHelp(page);
  }

  @Override
  protected void setup() {
    if (window != null) {
      WindowPlacement.beside(window, this);
    }
  }

  /** Greys OK, which also stops the Enter key, or brings it back. */
  void allowOk(boolean allowed) {
    getButtons()[0].setEnabled(allowed);
  }

  /** Resizes the dialog after rows have come or gone, and keeps it on the screen. */
  void fit() {
    if (!isVisible()) {
      return;
    }
    Dimension wanted = getPreferredSize();
    if (!wanted.equals(getSize())) {
      Rectangle screen = GUI.getMaxWindowBounds(this);
      setBounds(
          Math.min(getX(), screen.x + Math.max(0, screen.width - wanted.width)),
          Math.min(getY(), screen.y + Math.max(0, screen.height - wanted.height)),
          wanted.width,
          wanted.height);
    }
    validate();
  }

  /** ImageJ's own help window would belong to its main window, and open behind this one. */
  @Override
  public synchronized void actionPerformed(ActionEvent event) {
    if (event.getSource().equals(getButtons()[3])) {
      EventQueue.invokeLater(() -> new HTMLDialog(this, "Lacuna Help", page));
    } else {
      super.actionPerformed(event);
    }
  }
}
