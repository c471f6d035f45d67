package lacuna.imagej.preview;

import ij.ImagePlus;
import ij.gui.Roi;
import java.awt.AlphaComposite;
import java.awt.Color;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Image;
import lacuna.imagej.PlanePreview;
import lacuna.ops.Mask;

/** Paints a preview at the canvas's zoom. */
final class PreviewRoi extends Roi {
  private static final long serialVersionUID = 1L;

  /** A lone pixel is easy to miss, so each gets a halo, unless halos would hide the image. */
  private static final int MOST_PIXELS_WITH_HALO = 50_000;

  private static final int HALO = 3;

  private static final float SELECTION_OPACITY = 0.2f;

  private final transient PlanePreview preview;

  PreviewRoi(ImagePlus source, PlanePreview preview) {
    super(0, 0, source.getWidth(), source.getHeight());
    this.preview = preview;
  }

  @Override
  public void draw(Graphics g) {
    Image picture = preview.picture();
    if (picture != null) {
      int width = getBounds().width;
      int height = getBounds().height;
      g.drawImage(
          picture,
          screenX(0),
          screenY(0),
          screenX(width),
          screenY(height),
          0,
          0,
          width,
          height,
          null);
      // The selection's outline would hide the fill of a thin scratch. The canvas draws it next,
      // on the same graphics, so this fades it without touching the user's ROI.
      ((Graphics2D) g).setComposite(AlphaComposite.SrcOver.derive(SELECTION_OPACITY));
    }
    Mask highlighted = preview.highlighted();
    if (highlighted != null) {
      if (highlighted.count() <= MOST_PIXELS_WITH_HALO) {
        g.setColor(new Color(255, 255, 0, 110));
        paint(g, highlighted, HALO);
      }
      g.setColor(Color.RED);
      paint(g, highlighted, 0);
    }
  }

  private void paint(Graphics g, Mask highlighted, int halo) {
    highlighted.forEachRun(
        (plane, row, start, length) -> {
          int left = screenX(start);
          int top = screenY(row);
          g.fillRect(
              left - halo,
              top - halo,
              Math.max(1, screenX(start + length) - left) + 2 * halo,
              Math.max(1, screenY(row + 1) - top) + 2 * halo);
        });
  }
}
