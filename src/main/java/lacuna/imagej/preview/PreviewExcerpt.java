package lacuna.imagej.preview;

import ij.ImagePlus;
import ij.ImageStack;
import java.awt.Image;
import java.util.BitSet;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.StackArrays;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.ops.Axes;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;

/** The slices and frames around the plane on show that its fill depends on most. */
public final class PreviewExcerpt {
  /** Planes taken on each side, beyond any that are wholly missing. */
  private static final int REACH = 3;

  private final ImagePlus source;
  private final HyperstackAxes shape;
  private final int[] at;
  private final int[] first = new int[2];
  private final int[] count = new int[2];
  private final boolean[] linked = new boolean[2];

  /** Chooses the planes for filling a mask along some axes. */
  public PreviewExcerpt(ImagePlus source, Mask mask, Axes axes) {
    this.source = source;
    shape = HyperstackAxes.of(source);
    at = shown(source);
    int[] size = {shape.slices, shape.frames};
    for (int axis = 0; axis < 2; axis++) {
      linked[axis] =
          axes == Axes.AUTO
              ? PlaneMasks.varies(mask, mask.dimensions().length - 2 + axis)
              : axes.name().indexOf("ZT".charAt(axis)) >= 0;
      BitSet missing = linked[axis] ? missingPlanes(mask, axis) : new BitSet();
      int reach = linked[axis] ? REACH : 0;
      first[axis] = Math.max(0, missing.previousClearBit(at[axis]) - reach);
      count[axis] =
          Math.min(size[axis] - 1, missing.nextClearBit(at[axis]) + reach) - first[axis] + 1;
    }
  }

  /** Returns the slice and the frame on show, counted from 0. */
  private static int[] shown(ImagePlus source) {
    int[] position = HyperstackAxes.position(source);
    return new int[] {position[1] - 1, position[2] - 1};
  }

  /** Returns the axes that a fill of the whole image would use. */
  public Axes axes() {
    return Axes.valueOf("XY" + (linked[0] ? "Z" : "") + (linked[1] ? "T" : ""));
  }

  /** Returns the plane on show alone, with all its channels. */
  public static PreviewExcerpt ofShownPlane(ImagePlus source) {
    return new PreviewExcerpt(
        source, Mask.builder(HyperstackAxes.of(source).dimensions(1, 1, 1)).build(), Axes.XY);
  }

  /** Returns the positions along z or t, through the plane on show, that are wholly masked. */
  private BitSet missingPlanes(Mask mask, int axis) {
    long[] size = mask.dimensions();
    int[] from = at.clone();
    int[] extent = {1, 1};
    from[axis] = 0;
    extent[axis] = (int) size[size.length - 2 + axis];
    int channels = channels(size);
    long[] pixels = new long[channels * extent[axis]];
    cut(mask, from, extent).forEachRun((plane, y, x, length) -> pixels[plane] += length);
    BitSet missing = new BitSet();
    for (int plane = 0; plane < pixels.length; plane++) {
      if (pixels[plane] == size[0] * size[1]) {
        missing.set(plane / channels);
      }
    }
    return missing;
  }

  private static int channels(long[] size) {
    return (int) (size.length == 6 ? size[2] * size[3] : size[2]);
  }

  /** Returns the part of one of the source's masks that applies to this excerpt. */
  public Mask cut(Mask mask) {
    return cut(mask, first, count);
  }

  /** Returns the part of a companion, such as a λ image, that applies to this excerpt. */
  public RandomAccessibleInterval<? extends RealType<?>> cut(
      RandomAccessibleInterval<? extends RealType<?>> companion) {
    long[] min = companion.minAsLongArray();
    long[] max = companion.maxAsLongArray();
    for (int axis = 0; axis < 2; axis++) {
      int d = max.length - 2 + axis;
      min[d] = max[d] == 0 ? 0 : first[axis];
      max[d] = max[d] == 0 ? 0 : first[axis] + count[axis] - 1;
    }
    return Views.interval(companion, min, max);
  }

  /**
   * Returns the pixels of one of the source's masks that are in any channel of the plane on show.
   */
  public static Mask shownPlane(Mask mask, ImagePlus source) {
    Mask.Builder plane = Mask.builder(source.getWidth(), source.getHeight());
    cut(mask, shown(source), new int[] {1, 1})
        .forEachRun((channel, y, x, length) -> plane.add(0, y, x, length));
    return plane.build();
  }

  private static Mask cut(Mask mask, int[] first, int[] count) {
    long[] size = mask.dimensions();
    int channels = channels(size);
    int slices = (int) size[size.length - 2];
    int frames = (int) size[size.length - 1];
    int depth = slices == 1 ? 1 : count[0];
    size[size.length - 2] = depth;
    size[size.length - 1] = frames == 1 ? 1 : count[1];
    Mask.Builder part = Mask.builder(size);
    mask.forEachRun(
        (plane, y, x, length) -> {
          int z = slices == 1 ? 0 : plane / channels % slices - first[0];
          int t = frames == 1 ? 0 : plane / channels / slices - first[1];
          if (z >= 0 && z < depth && t >= 0 && t < count[1]) {
            part.add((t * depth + z) * channels + plane % channels, y, x, length);
          }
        });
    return part.build();
  }

  /** Returns the excerpt's planes, for reading only, with the plane on show as the current one. */
  public ImagePlus image(Monitor monitor) {

    ImageStack stack = new ImageStack(shape.width, shape.height);
    for (int t = first[1]; t < first[1] + count[1]; t++) {
      for (int z = first[0]; z < first[0] + count[0]; z++) {
        for (int c = 0; c < shape.channels; c++) {
          StackArrays.stopIfCancelled(monitor);
          stack.addSlice(
              null, StackArrays.read(source, (t * shape.slices + z) * shape.channels + c));
        }
      }
    }
    ImagePlus image = ImagePlusMetadata.wrapWithDisplaySettings(stack, source, count[0], count[1]);
    image.setPositionWithoutUpdate(
        HyperstackAxes.position(source)[0], at[0] - first[0] + 1, at[1] - first[1] + 1);
    return image;
  }

  /** Returns the current plane of an image that is in no window, as a window would show it. */
  public static Image picture(ImagePlus image) {
    if (image.isComposite()) {
      image.updateImage();
      return image.getImage();
    }
    return image.getProcessor().createImage();
  }
}
