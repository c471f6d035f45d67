package lacuna.imagej.preview;

import ij.gui.ImageCanvas;
import ij.gui.Overlay;
import ij.gui.Roi;
import org.jspecify.annotations.Nullable;

/**
 * Draws a ROI over an image without the image knowing. It borrows the canvas's list for the ROI
 * Manager's "Show All", which is no part of the image and is not saved with it.
 */
public final class CanvasLayer {
  private final ImageCanvas canvas;
  private @Nullable Overlay ours;
  private @Nullable Overlay borrowed;
  private boolean hadLabels;

  public CanvasLayer(ImageCanvas canvas) {
    this.canvas = canvas;
  }

  /** Shows a ROI in place of the last, or nothing. */
  public synchronized void show(@Nullable Roi roi) {
    if (ours == null && roi == null) {
      return;
    }
    Overlay users = canvas.getImage().getOverlay();
    if (ours != null && ours.equals(canvas.getShowAllList())) {
      canvas.setShowAllList(borrowed);
    }
    if (ours != null && users != null && hadLabels) {
      // Painting a second list turns the overlay's labels off.
      users.drawLabels(true);
    }
    ours = null;
    if (roi != null) {
      borrowed = canvas.getShowAllList();
      hadLabels = users != null && users.getDrawLabels();
      ours = new Overlay(roi);
      ours.selectable(false);
      canvas.setShowAllList(ours);
    }
    canvas.repaint();
  }
}
