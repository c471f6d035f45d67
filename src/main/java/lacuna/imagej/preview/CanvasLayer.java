package lacuna.imagej.preview;

import ij.gui.ImageCanvas;
import ij.gui.Overlay;
import ij.gui.Roi;
import java.awt.Graphics;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Draws a ROI over an image without the image knowing. The layers of a canvas share its list for
 * the ROI Manager's "Show All", which they give back when the last of them goes.
 */
public final class CanvasLayer {
  private static final Object LOCK = new Object();

  private final ImageCanvas canvas;
  private @Nullable Roi shown;

  public CanvasLayer(ImageCanvas canvas) {
    this.canvas = canvas;
  }

  /** Shows a ROI in place of the last, or nothing. */
  public void show(@Nullable Roi roi) {
    synchronized (LOCK) {
      if (shown == null && roi == null) {
        return;
      }
      Overlay list = canvas.getShowAllList();
      Layers layers =
          list != null && list.size() == 1 && list.get(0) instanceof Layers
              ? (Layers) list.get(0)
              : new Layers(canvas);
      layers.rois.remove(this);
      shown = roi;
      if (roi != null) {
        layers.rois.put(this, roi);
      } else if (layers.rois.isEmpty()) {
        layers.giveBack();
      }
    }
    canvas.repaint();
  }

  /** All layers of a canvas as one ROI, since ImageJ saves the list unless it is a lone cursor. */
  private static final class Layers extends Roi {
    private static final long serialVersionUID = 1L;

    final transient Map<CanvasLayer, Roi> rois = new LinkedHashMap<>();
    private final transient ImageCanvas canvas;
    private final transient @Nullable Overlay borrowed;
    private final boolean hadLabels;

    Layers(ImageCanvas canvas) {
      super(0, 0, canvas.getImage().getWidth(), canvas.getImage().getHeight());
      this.canvas = canvas;
      borrowed = canvas.getShowAllList();
      Overlay users = canvas.getImage().getOverlay();
      hadLabels = users != null && users.getDrawLabels();
      setIsCursor(true);
      Overlay list = new Overlay(this);
      list.selectable(false);
      canvas.setShowAllList(list);
    }

    void giveBack() {
      canvas.setShowAllList(borrowed);
      Overlay users = canvas.getImage().getOverlay();
      if (users != null && hadLabels) {
        // Painting a second list turns the overlay's labels off.
        users.drawLabels(true);
      }
    }

    @Override
    public void draw(Graphics g) {
      List<Roi> all;
      synchronized (LOCK) {
        all = new ArrayList<>(rois.values());
      }
      for (Roi roi : all) {
        roi.setImage(canvas.getImage());
        roi.draw(g);
      }
    }
  }
}
