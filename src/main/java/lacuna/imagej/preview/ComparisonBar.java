package lacuna.imagej.preview;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Roi;
import java.awt.Checkbox;
import java.awt.Color;
import java.awt.FlowLayout;
import java.awt.Graphics;
import java.awt.Image;
import java.awt.Panel;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.image.LazyImage;
import lacuna.imagej.InputImage;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.mask.RoiMasks;
import lacuna.job.record.RecordReader;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Two check boxes beneath a result, which outline its filled pixels and flip to its source. They
 * only draw on the canvas, so nothing of them is measured or saved.
 */
public final class ComparisonBar extends Panel {
  private static final long serialVersionUID = 1L;

  /** By its ID, so that a source that is closed frees its memory. */
  private final int sourceId;

  private final transient ImagePlus result;
  private final transient CanvasLayer layer;
  private final Checkbox outline = box("Outline the fill", "outline");
  private final Checkbox before = box("Show before", "before");

  /** Makes a bar for a result that has a window. */
  public ComparisonBar(ImagePlus source, ImagePlus result) {
    super(new FlowLayout(FlowLayout.LEFT, 4, 0));
    sourceId = source.getID();
    this.result = result;
    layer = new CanvasLayer(result.getCanvas());
    before.setEnabled(source() != null);
  }

  private Checkbox box(String label, String name) {
    Checkbox box = new Checkbox(label);
    box.setName(name);
    // ImageJ's shortcuts must still reach the image.
    box.setFocusable(false);
    box.addItemListener(event -> update());
    add(box);
    return box;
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

  private void update() {
    if (before.getState() && source() == null) {
      before.setState(false);
      IJ.showStatus("The source has been closed or resized.");
    }
    layer.show(outline.getState() || before.getState() ? new Marks() : null);
  }

  /** Follows the plane on show and the strokes of the brush, and caches what it draws. */
  private final class Marks extends Roi {
    private static final long serialVersionUID = 1L;

    private transient List<Object> drawnFor = Collections.emptyList();
    private transient @Nullable Roi picture;
    private transient @Nullable Roi border;

    Marks() {
      super(0, 0, result.getWidth(), result.getHeight());
    }

    @Override
    public void draw(Graphics graphics) {
      List<Object> state =
          Arrays.asList(
              result.getCurrentSlice(),
              result.getWidth(),
              result.getHeight(),
              result.getDisplayRangeMin(),
              result.getDisplayRangeMax(),
              String.valueOf(result.getProp("Lacuna.mask")));
      if (!state.equals(drawnFor)) {
        drawnFor = state;
        ImagePlus source = before.getState() ? source() : null;
        picture =
            source == null
                ? null
                : new PreviewRoi(result, PlanePreview.ofPicture(picture(source), ""));
        border = outline.getState() ? border() : null;
      }
      for (Roi part : new Roi[] {picture, border}) {
        if (part != null) {
          Graphics g = graphics.create();
          part.setImage(result);
          part.drawOverlay(g);
          g.dispose();
        }
      }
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

    private @Nullable Roi border() {
      try {
        int[] at = InputImage.shown(result);
        Roi filled =
            RoiMasks.outline(
                RecordReader.read(ImagePlusImages.of(result)).filled.plane(at[1], at[2]));
        if (filled != null) {
          filled.setStrokeColor(Color.CYAN);
        }
        return filled;
      } catch (BadInputException e) {
        IJ.showStatus(e.getMessage());
        return null;
      }
    }
  }
}
