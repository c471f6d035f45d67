package lacuna.imagej.mask;

import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ByteProcessor;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.StackArrays;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import org.jspecify.annotations.Nullable;

/** Makes a mask of ROIs, each at its channel, slice and frame. Position 0 means all of them. */
public final class RoiMasks {
  private final HyperstackAxes shape;
  private final int[] size;
  private final List<RoiRasterizer> footprints = new ArrayList<>();
  private final List<int[]> positions = new ArrayList<>();

  private RoiMasks(HyperstackAxes shape) {
    this.shape = shape;
    size = new int[] {shape.channels, shape.slices, shape.frames};
  }

  /** Returns the pixels of an image that some ROIs cover. The ROIs are not altered. */
  public static Mask read(List<Roi> rois, ImagePlus image, Monitor monitor, Consumer<String> log) {
    return rasterize(rois, HyperstackAxes.of(image), monitor, log).build();
  }

  /**
   * Gives a 2D mask for each position at which there are ROIs, for an image too large for one mask.
   *
   * @param masks takes the channel, slice and frame, and the pixels covered there
   */
  public static void forEachPosition(
      List<Roi> rois,
      HyperstackAxes shape,
      Monitor monitor,
      Consumer<String> log,
      BiConsumer<int[], Mask> masks) {
    RoiMasks all = rasterize(rois, shape, monitor, log);
    Map<String, List<Integer>> groups =
        IntStream.range(0, all.positions.size())
            .boxed()
            .collect(Collectors.groupingBy(i -> Arrays.toString(all.positions.get(i))));
    for (List<Integer> group : groups.values()) {
      Mask.Builder plane = Mask.builder(shape.width, shape.height);
      group.forEach(i -> all.footprints.get(i).addTo(plane, 0));
      masks.accept(all.positions.get(group.get(0)), plane.build());
    }
  }

  private static RoiMasks rasterize(
      List<Roi> rois, HyperstackAxes shape, Monitor monitor, Consumer<String> log) {
    RoiMasks masks = new RoiMasks(shape);
    int outside = 0;
    for (Roi roi : rois) {
      StackArrays.stopIfCancelled(monitor);
      outside += masks.add(roi) ? 0 : 1;
    }
    if (outside > 0) {
      log.accept(
          (rois.size() == 1
                  ? "The ROI lies"
                  : outside + " of the " + rois.size() + " ROIs " + (outside == 1 ? "lies" : "lie"))
              + " outside the image ("
              + masks.shape
              + ").");
    }
    return masks;
  }

  /** Returns a selection of a one-plane mask's pixels, or null if it has none. */
  public static @Nullable Roi outline(Mask mask) {
    int width = (int) mask.dimensions()[0];
    ByteProcessor plane = new ByteProcessor(width, (int) mask.dimensions()[1]);
    byte[] pixels = (byte[]) plane.getPixels();
    mask.forEachRun(
        (first, y, x, length) ->
            Arrays.fill(pixels, y * width + x, y * width + x + length, (byte) 255));
    plane.setThreshold(255, 255, ImageProcessor.NO_LUT_UPDATE);
    return new ThresholdToSelection().convert(plane);
  }

  private boolean add(Roi roi) {
    if (!(roi instanceof PointRoi)) {
      return add(new RoiRasterizer(shape.width, shape.height).add(roi), position(roi));
    }
    boolean inside = false;
    FloatPolygon points = roi.getFloatPolygon();
    for (int i = 0; i < points.npoints; i++) {
      int x = Math.round(points.xpoints[i]);
      RoiRasterizer point =
          new RoiRasterizer(shape.width, shape.height).add(Math.round(points.ypoints[i]), x, x + 1);
      int own = ((PointRoi) roi).getPointPosition(i);
      boolean pointwise = roi.getPosition() == PointRoi.POINTWISE_POSITION;
      inside |= add(point, pointwise ? position(own) : position(roi));
    }
    return inside;
  }

  private boolean add(RoiRasterizer footprint, int[] position) {
    for (int axis = 0; axis < 3; axis++) {
      if (position[axis] > size[axis]) {
        return false;
      }
    }
    footprints.add(footprint);
    positions.add(position);
    return !footprint.isEmpty();
  }

  private int[] position(Roi roi) {
    if (!roi.hasHyperStackPosition()) {
      return position(roi.getPosition());
    }
    int[] given = {roi.getCPosition(), roi.getZPosition(), roi.getTPosition()};
    int[] position = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      // As in ImageJ's display, an axis that the image lacks does not count...
      position[axis] = size[axis] > 1 ? given[axis] : 0;
      // ...except that the slices of a plain stack may be frames to the ROI, or the reverse.
      if (axis > 0
          && size[axis] > 1
          && size[axis] == shape.planes()
          && given[axis] <= 1
          && given[3 - axis] > 1) {
        position[axis] = given[3 - axis];
      }
    }
    return position;
  }

  /** Returns the position of a plane that is numbered from 1 through the whole stack. */
  private int[] position(int index) {
    if (index <= 0 || shape.planes() == 1) {
      return new int[3];
    }
    int n = index - 1;
    return new int[] {n % size[0] + 1, n / size[0] % size[1] + 1, n / size[0] / size[1] + 1};
  }

  /** The mask has only those axes along which some ROI is placed. */
  private Mask build() {
    int[] extent = {1, 1, 1};
    for (int[] position : positions) {
      for (int axis = 0; axis < 3; axis++) {
        extent[axis] = position[axis] > 0 ? size[axis] : extent[axis];
      }
    }
    Mask.Builder mask = Mask.builder(shape.dimensions(extent[0], extent[1], extent[2]));
    for (int i = 0; i < footprints.size(); i++) {
      int[] at = positions.get(i);
      for (int t = Math.max(0, at[2] - 1); t < (at[2] > 0 ? at[2] : extent[2]); t++) {
        for (int z = Math.max(0, at[1] - 1); z < (at[1] > 0 ? at[1] : extent[1]); z++) {
          for (int c = Math.max(0, at[0] - 1); c < (at[0] > 0 ? at[0] : extent[0]); c++) {
            footprints.get(i).addTo(mask, (t * extent[1] + z) * extent[0] + c);
          }
        }
      }
    }
    return mask.build();
  }
}
