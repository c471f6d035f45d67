package lacuna.imagej.review;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.ImageCanvas;
import ij.gui.Roi;
import java.awt.Button;
import java.awt.Checkbox;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Graphics;
import java.awt.Image;
import java.awt.Panel;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.image.LazyImage;
import lacuna.imagej.InputImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.preview.CanvasLayer;
import lacuna.imagej.preview.PlanePictures;
import org.jspecify.annotations.Nullable;

/**
 * The controls beneath a result: they outline its filled pixels, flip to its source, and open its
 * methods paragraph and its review.
 */
public final class ResultBar extends Panel {
  private static final long serialVersionUID = 1L;

  private static final int GAP = 4;

  /** From this height on, ImageJ centres a bar beneath the image. */
  private static final int CENTRED_HEIGHT = 61;

  /** By its ID, so that a source that is closed frees its memory. */
  private final int sourceId;

  private final transient ImagePlus result;
  private final transient CanvasLayer layer;
  private final Checkbox before = new Checkbox("Show before");

  public ResultBar(ImagePlus source, MarkedCanvas canvas) {
    super(new FlowLayout(FlowLayout.LEFT, GAP, 1));
    sourceId = source.getID();
    result = canvas.getImage();
    layer = new CanvasLayer(canvas);
    RecordOutlines outlines = new RecordOutlines(canvas);
    Checkbox outline = new Checkbox("Outline the fill");
    outline.addItemListener(
        event -> {
          if (outline.getState()) {
            canvas.addPainter(outlines);
          } else {
            canvas.removePainter(outlines);
          }
        });
    addControl(outline, "outline");
    before.addItemListener(event -> flip());
    before.setEnabled(source() != null);
    addControl(before, "before");
    addButton("Methods text", () -> MethodsWindow.open(result));
  }

  /** ImageJ aligns a bar with the image's left edge, and cuts off a wider one unless it is high. */
  @Override
  public Dimension getPreferredSize() {
    Dimension row = super.getPreferredSize();
    ImageCanvas canvas = result.getCanvas();
    if (canvas == null || row.width <= canvas.getPreferredSize().width) {
      return row;
    }
    int boxes = getComponent(0).getPreferredSize().width + before.getPreferredSize().width;
    return new Dimension(boxes + 4 * GAP, Math.max(CENTRED_HEIGHT, 2 * row.height));
  }

  public void addButton(String label, Runnable action) {
    Button button = new Button(label);
    button.addActionListener(event -> action.run());
    addControl(button, label);
  }

  private void addControl(Component control, String name) {
    control.setName(name);
    // ImageJ's shortcuts must still reach the image.
    control.setFocusable(false);
    add(control);
  }

  /** Returns the source, while it is open and has the result's pixels and planes. */
  private @Nullable ImagePlus source() {
    ImagePlus source = WindowManager.getImage(sourceId);
    return source != null
            && source.getWidth() == result.getWidth()
            && source.getHeight() == result.getHeight()
            && source.getNSlices() == result.getNSlices()
            && source.getNFrames() == result.getNFrames()
        ? source
        : null;
  }

  private void flip() {
    if (before.getState() && source() == null) {
      before.setState(false);
      IJ.showStatus("The source has been closed or resized.");
    }
    layer.show(before.getState() ? new SourcePicture() : null);
  }

  /** Follows the plane on show and its contrast, and caches what it draws. */
  private final class SourcePicture extends Roi {
    private static final long serialVersionUID = 1L;

    private transient List<Object> drawnFor = Collections.emptyList();
    private transient @Nullable Image picture;

    SourcePicture() {
      super(0, 0, result.getWidth(), result.getHeight());
    }

    @Override
    public void draw(Graphics graphics) {
      int width = result.getWidth();
      int height = result.getHeight();
      List<Object> state =
          Arrays.asList(
              result.getCurrentSlice(),
              width,
              height,
              result.getDisplayRangeMin(),
              result.getDisplayRangeMax());
      if (!state.equals(drawnFor)) {
        drawnFor = state;
        ImagePlus source = source();
        picture = source == null ? null : picture(source);
      }
      graphics.drawImage(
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
    }

    /** Returns the source at the result's plane, with the result's contrast if that fits it. */
    private Image picture(ImagePlus source) {
      LazyImage image = ImagePlusImages.of(source);
      boolean alike =
          source.getType() == result.getType() && source.getNChannels() == result.getNChannels();
      return PlanePictures.of(
          alike ? image.with(ImagePlusImages.of(result).metadata) : image,
          InputImage.shown(result));
    }
  }
}
