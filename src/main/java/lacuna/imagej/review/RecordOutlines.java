package lacuna.imagej.review;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.ImageCanvas;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import lacuna.imagej.InputImage;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;

/** Outlines the filled and the corrected pixels of the plane on show, from the image's record. */
final class RecordOutlines implements Consumer<Graphics2D> {
  private static final Color FILLED = Color.CYAN;
  private static final Color CORRECTED = Color.ORANGE;

  private final ImageCanvas canvas;
  private List<Object> readFor = Collections.emptyList();
  private List<Object> drawnFor = Collections.emptyList();
  private final Map<Color, Mask> masks = new LinkedHashMap<>();
  private @Nullable BufferedImage picture;

  RecordOutlines(ImageCanvas canvas) {
    this.canvas = canvas;
  }

  @Override
  public void accept(Graphics2D graphics) {
    ImagePlus image = canvas.getImage();
    List<Object> plane =
        Arrays.asList(
            image.getCurrentSlice(),
            image.getWidth(),
            image.getHeight(),
            String.valueOf(image.getProp("Lacuna.mask")),
            String.valueOf(image.getProp("Lacuna.corrected_mask")));
    if (!plane.equals(readFor)) {
      readFor = plane;
      read(image);
    }
    List<Object> view =
        Arrays.asList(
            plane, new Rectangle(canvas.getSrcRect()), canvas.getMagnification(), canvas.getSize());
    if (!view.equals(drawnFor)) {
      drawnFor = view;
      BufferedImage fresh =
          new BufferedImage(canvas.getWidth(), canvas.getHeight(), BufferedImage.TYPE_INT_ARGB);
      masks.forEach((colour, mask) -> outline(mask, colour, fresh));
      picture = fresh;
    }
    graphics.drawImage(picture, 0, 0, null);
  }

  private void read(ImagePlus image) {
    masks.clear();
    try {
      int[] at = InputImage.shown(image);
      JobRecord record = RecordReader.read(ImagePlusImages.of(image));
      masks.put(CORRECTED, record.corrected.plane(at[1], at[2]));
      masks.put(FILLED, record.filled.plane(at[1], at[2]));
    } catch (BadInputException e) {
      IJ.showStatus(e.getMessage());
    }
  }

  /** Colours each screen pixel of a mask that has a neighbour outside it. */
  private void outline(Mask mask, Color colour, BufferedImage target) {
    // The screen, with a margin of one pixel.
    int stride = target.getWidth() + 2;
    int rows = target.getHeight() + 2;
    BitSet covered = new BitSet(stride * rows);
    mask.forEachRun(
        (only, y, x, length) -> {
          int left = canvas.screenX(x) + 1;
          int right = Math.min(stride, Math.max(left + 1, canvas.screenX(x + length) + 1));
          int top = canvas.screenY(y) + 1;
          int bottom = Math.min(rows, Math.max(top + 1, canvas.screenY(y + 1) + 1));
          for (int row = Math.max(0, top); row < bottom && right > Math.max(0, left); row++) {
            covered.set(row * stride + Math.max(0, left), row * stride + right);
          }
        });
    covered.stream()
        .filter(i -> i % stride > 0 && i % stride < stride - 1)
        .filter(i -> i / stride > 0 && i / stride < rows - 1)
        .filter(
            i ->
                !(covered.get(i - 1)
                    && covered.get(i + 1)
                    && covered.get(i - stride)
                    && covered.get(i + stride)))
        .forEach(i -> target.setRGB(i % stride - 1, i / stride - 1, colour.getRGB()));
  }
}
