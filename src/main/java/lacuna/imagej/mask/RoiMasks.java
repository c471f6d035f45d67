package lacuna.imagej.mask;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.Z;

import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ByteProcessor;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.imagej.RoiSet;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/** Makes a mask of ROIs, each at its channel, slice and frame. Position 0 means all of them. */
public final class RoiMasks {
  private final int width;
  private final int height;

  /** The numbers of channels, slices and frames, as ImageJ counts them. */
  private final int[] size;

  private final boolean inAllChannels;

  /** The pixels that are covered at each position, which counts from 1. */
  private final Map<List<Integer>, Mask.Builder> planes = new HashMap<>();

  private RoiMasks(LazyImage image, boolean inAllChannels) {
    width = image.width();
    height = image.height();
    size = new int[] {ImageShapes.channels(image), image.slices(), image.frames()};
    this.inAllChannels = inAllChannels;
  }

  /**
   * Returns the pixels of an image that some ROIs cover.
   *
   * @param inAllChannels whether a ROI that has a channel applies in the others too
   * @param between whether ROIs are {@linkplain RoiTracks interpolated} through the planes between
   */
  public static LazyMask read(
      RoiSet set, LazyImage image, boolean inAllChannels, boolean between, JobContext context) {
    RoiMasks masks = new RoiMasks(image, inAllChannels);
    int outside = 0;
    for (Roi roi : set.rois) {
      Monitors.stopIfCancelled(context.monitor);
      outside += masks.add(roi) ? 0 : 1;
    }
    if (outside > 0) {
      int all = set.rois.size();
      context.log.accept(
          (all == 1
                  ? "The ROI lies"
                  : outside + " of the " + all + " ROIs " + (outside == 1 ? "lies" : "lie"))
              + (" outside the image (" + ImageShapes.inWords(image) + ")."));
    }
    if (between) {
      masks.addBetween(set.rois, context);
    }
    LazyMask mask = masks.build().repeatChannels(ImageShapes.colours(image));
    return set.drawn && image.metadata.bottomUp ? mask.flipRows() : mask;
  }

  /** Returns the pixels that a ROI covers in a plane of an image, whatever its position. */
  public static Mask footprint(Roi roi, LazyImage image) {
    RoiMasks masks = new RoiMasks(image, true);
    Mask.Builder pixels = Mask.builder(image.width(), image.height());
    masks.forEachPart(roi, (part, position) -> part.addTo(pixels, 0));
    return pixels.build();
  }

  /**
   * Returns the slices and frames in which a ROI may cover pixels, or nothing if there are none.
   */
  public static Optional<Interval> planesOf(Roi roi, LazyImage image) {
    int[] at = new RoiMasks(image, true).position(roi);
    Interval planes = image;
    for (int axis = 1; axis < 3; axis++) {
      if (at[axis] > image.dimension(C + axis)) {
        return Optional.empty();
      } else if (at[axis] > 0) {
        planes = Xyczt.with(planes, C + axis, at[axis] - 1L, at[axis]);
      }
    }
    return Optional.of(planes);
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
    boolean[] inside = {false};
    forEachPart(roi, (part, position) -> inside[0] |= add(part, position));
    return inside[0];
  }

  /** Hands over a ROI's pixels with their position: those of each point, or else all at once. */
  private void forEachPart(Roi roi, BiConsumer<RoiRasterizer, int[]> consumer) {
    if (!(roi instanceof PointRoi)) {
      consumer.accept(new RoiRasterizer(width, height).add(roi), position(roi));
      return;
    }
    FloatPolygon points = roi.getFloatPolygon();
    for (int i = 0; i < points.npoints; i++) {
      int x = Math.round(points.xpoints[i]);
      int own = ((PointRoi) roi).getPointPosition(i);
      consumer.accept(
          new RoiRasterizer(width, height).add(Math.round(points.ypoints[i]), x, x + 1),
          roi.getPosition() == PointRoi.POINTWISE_POSITION ? position(own) : position(roi));
    }
  }

  /** Interpolates along the frames, or along the slices of an image that has one frame. */
  private void addBetween(List<Roi> rois, JobContext context) {
    int axis = size[2] > 1 ? 2 : 1;
    // ROIs are linked only within one group, one channel and one position on the third axis.
    Map<List<Integer>, RoiTracks> series = new HashMap<>();
    for (Roi roi : rois) {
      forEachPart(
          roi,
          (part, at) -> {
            if (!part.isEmpty() && at[axis] > 0 && at[axis] <= size[axis]) {
              series
                  .computeIfAbsent(
                      Arrays.asList(inAllChannels ? 0 : at[0], at[3 - axis], roi.getGroup()),
                      key -> new RoiTracks(width, height))
                  .add(part, at[axis]);
            }
          });
    }
    int links = 0;
    for (Map.Entry<List<Integer>, RoiTracks> each : series.entrySet()) {
      int[] at = {each.getKey().get(0), each.getKey().get(1), each.getKey().get(1)};
      links +=
          each.getValue()
              .interpolate(
                  (part, plane) -> {
                    at[axis] = plane;
                    add(part, at);
                  });
    }
    if (links == 0) {
      throw new BadInputException(
          "between needs ROIs on at least two frames or slices, in the same channel and group.");
    }
    context.log.accept("Interpolated between " + MessageNumbers.count(links, "pair") + " of ROIs.");
  }

  private boolean add(RoiRasterizer footprint, int[] position) {
    for (int axis = 0; axis < 3; axis++) {
      if (position[axis] > size[axis]) {
        return false;
      }
    }
    List<Integer> key = Arrays.asList(inAllChannels ? 0 : position[0], position[1], position[2]);
    footprint.addTo(planes.computeIfAbsent(key, none -> Mask.builder(width, height)), 0);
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
          && size[axis] == planeCount()
          && given[axis] <= 1
          && given[3 - axis] > 1) {
        position[axis] = given[3 - axis];
      }
    }
    return position;
  }

  /** Returns the position of a plane that is numbered from 1 through the whole stack. */
  private int[] position(int index) {
    if (index <= 0 || planeCount() == 1) {
      return new int[3];
    }
    int n = index - 1;
    return new int[] {n % size[0] + 1, n / size[0] % size[1] + 1, n / size[0] / size[1] + 1};
  }

  /** The mask has only those axes along which some ROI is placed. */
  private LazyMask build() {
    Map<List<Integer>, Mask> masks = new HashMap<>();
    long[] extent = {width, height, 1, 1, 1};
    planes.forEach(
        (position, mask) -> {
          masks.put(position, IntervalMasks.reshape(mask.build(), width, height, 1, 1, 1));
          IntStream.range(0, 3)
              .filter(axis -> position.get(axis) > 0)
              .forEach(axis -> extent[C + axis] = size[axis]);
        });
    return new LazyMask(
        extent,
        part -> {
          Mask.Builder mask = Mask.builder(part.dimensionsAsLongArray());
          Interval whole =
              Xyczt.interval(
                  a -> a < C ? 0 : part.min(a), a -> a < C ? extent[a] : part.max(a) + 1);
          for (int n = 0; n < Xyczt.planeCount(part); n++) {
            Interval plane = Xyczt.plane(whole, n);
            // Each of the three coordinates is either the plane's own, or 0 for all.
            for (int own = 0; own < 8; own++) {
              Mask covered =
                  masks.get(
                      Arrays.asList(
                          own % 2 * (int) (plane.min(C) + 1),
                          own / 2 % 2 * (int) (plane.min(Z) + 1),
                          own / 4 * (int) (plane.min(T) + 1)));
              if (covered != null) {
                IntervalMasks.add(covered, plane, mask, part);
              }
            }
          }
          return mask.build();
        });
  }

  private int planeCount() {
    return size[0] * size[1] * size[2];
  }
}
