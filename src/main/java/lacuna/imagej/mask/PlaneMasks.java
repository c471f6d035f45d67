package lacuna.imagej.mask;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.StackArrays;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;

/** Masks of whole planes and of NaN pixels, and ways to combine a mask's axes. */
public final class PlaneMasks {
  private PlaneMasks() {}

  /** Returns the pixels that are NaN or infinite. */
  public static Mask nonFinite(ImagePlus image, Monitor monitor) {
    HyperstackAxes shape = HyperstackAxes.of(image);
    if (image.getBitDepth() != 32) {
      return Mask.builder(shape.dimensions(1, 1, 1)).build();
    }
    Mask.Builder mask = Mask.builder(shape.dimensions());
    long[] size = {shape.width, shape.height};
    for (int n = 0; n < shape.planes(); n++) {
      StackArrays.stopIfCancelled(monitor);
      int plane = n;
      Mask.ofNonFinite(StackArrays.wrap(new Object[] {StackArrays.read(image, n)}, size))
          .forEachRun((first, y, x, length) -> mask.add(plane, y, x, length));
    }
    return mask.build();
  }

  /** Returns whole slices and frames, from lists such as {@code 5,9-11} that may be empty. */
  public static Mask planes(ImagePlus image, String sliceList, String frameList) {
    HyperstackAxes shape = HyperstackAxes.of(image);
    BitSet slices = parse("slices", sliceList, shape.slices, shape);
    BitSet frames = parse("frames", frameList, shape.frames, shape);
    int depth = slices.isEmpty() ? 1 : shape.slices;
    int duration = frames.isEmpty() ? 1 : shape.frames;
    Mask.Builder mask = Mask.builder(shape.dimensions(1, depth, duration));
    for (int plane = 0; plane < depth * duration; plane++) {
      for (int y = 0;
          (slices.get(plane % depth) || frames.get(plane / depth)) && y < shape.height;
          y++) {
        mask.add(plane, y, 0, shape.width);
      }
    }
    return mask.build();
  }

  /**
   * Returns a one-plane mask placed at the slice and frame that an image shows, in all channels.
   */
  public static Mask inShownPlane(Mask plane, ImagePlus image) {
    HyperstackAxes shape = HyperstackAxes.of(image);
    int[] at = HyperstackAxes.position(image);
    int shown = (at[2] - 1) * shape.slices + at[1] - 1;
    Mask.Builder mask = Mask.builder(shape.dimensions(1, shape.slices, shape.frames));
    plane.forEachRun((first, y, x, length) -> mask.add(shown, y, x, length));
    return mask.build();
  }

  /** Returns the planes, from 0, in an option's list such as {@code 5,9-11}, or refuses it. */
  public static BitSet parse(String key, String list, int count, HyperstackAxes shape) {
    BitSet planes = new BitSet();
    if (list.trim().isEmpty()) {
      return planes;
    }
    Pattern range = Pattern.compile("\\s*(\\d{1,9})\\s*(?:-\\s*(\\d{1,9})\\s*)?");
    for (String part : list.split(",", -1)) {
      Matcher matcher = range.matcher(part);
      if (!matcher.matches()) {
        throw new BadInputException(key + " must be a list such as 5,9-11, not \"" + list + "\".");
      }
      int first = Integer.parseInt(matcher.group(1));
      int last = matcher.group(2) == null ? first : Integer.parseInt(matcher.group(2));
      if (count == 1) {
        throw new BadInputException(
            "The image ("
                + shape
                + ") has no "
                + key
                + " to fill from. Name another axis, or set the"
                + " image's axes in Image > Properties.");
      } else if (first < 1 || last < first) {
        throw new BadInputException(
            key
                + " cannot take \""
                + part.trim()
                + "\". Count from 1, and write a range upwards, such as 9-11.");
      } else if (last > count) {
        throw new BadInputException(
            key + " must lie within 1-" + count + ", which \"" + part.trim() + "\" does not.");
      }
      planes.set(first - 1, last);
    }
    return planes;
  }

  /** Returns the pixels in either of two masks of one image, with no more axes than they need. */
  public static Mask union(Mask one, Mask other) {
    long[] size = one.dimensions();
    long[] otherSize = other.dimensions();
    for (int axis = 0; axis < size.length; axis++) {
      size[axis] = Math.max(size[axis], otherSize[axis]);
    }
    return one.expand(size).union(other);
  }

  /**
   * Returns a mask of size 1 along an axis beyond the plane, with the pixels set anywhere along it.
   */
  public static Mask flatten(Mask mask, int axis) {
    long[] size = mask.dimensions();
    int extent = (int) size[axis];
    if (extent == 1) {
      return mask;
    }
    int stride = (int) Arrays.stream(size, 2, axis).reduce(1, Math::multiplyExact);
    size[axis] = 1;
    Mask.Builder flat = Mask.builder(size);
    mask.forEachRun(
        (plane, y, x, length) ->
            flat.add(plane / stride / extent * stride + plane % stride, y, x, length));
    return flat.build();
  }

  /** Returns whether a mask differs along an axis beyond the plane. */
  public static boolean varies(Mask mask, int axis) {
    long extent = mask.dimensions()[axis];
    return extent > 1 && flatten(mask, axis).count() * extent != mask.count();
  }

  /** Returns the same mask with size 1 along each axis along which it does not differ. */
  public static Mask withoutRepeats(Mask mask) {
    Mask smallest = mask;
    for (int axis = 2; axis < mask.dimensions().length; axis++) {
      smallest = varies(smallest, axis) ? smallest : flatten(smallest, axis);
    }
    return smallest;
  }
}
