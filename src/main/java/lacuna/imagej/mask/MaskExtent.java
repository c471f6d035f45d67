package lacuna.imagej.mask;

import ij.ImagePlus;
import java.util.BitSet;
import lacuna.ops.Mask;

/** How much of an image a mask covers, for messages. Channels count as one. */
public final class MaskExtent {
  private final long pixels;
  private final long planes;
  private final long allPlanes;

  /** Measures a mask whose last two axes are slices and frames, each of the image's size or 1. */
  public MaskExtent(Mask mask, ImagePlus image) {
    long[] size = mask.dimensions();
    Mask flat = mask;
    for (int axis = 2; axis < size.length - 2; axis++) {
      flat = size[axis] > 1 ? PlaneMasks.flatten(flat, axis) : flat;
    }
    BitSet marked = new BitSet();
    if (size[size.length - 2] * size[size.length - 1] == 1) {
      marked.set(0, flat.count() > 0);
    } else {
      flat.forEachRun((plane, y, x, length) -> marked.set(plane));
    }
    allPlanes = (long) image.getNSlices() * image.getNFrames();
    long repeats = allPlanes / (size[size.length - 2] * size[size.length - 1]);
    pixels = flat.count() * repeats;
    planes = marked.cardinality() * repeats;
  }

  public long pixels() {
    return pixels;
  }

  /** Returns words such as " in 1 of 32 planes", or nothing for an image of one plane. */
  public String inPlanes() {
    return allPlanes == 1
        ? ""
        : " in " + (planes == allPlanes ? "all " : planes + " of ") + allPlanes + " planes";
  }
}
