package lacuna.region;

import java.util.Arrays;
import java.util.stream.Collectors;
import lacuna.core.RefusedInputException;
import lacuna.core.RunLengthMask;

/** Sees an image of any rank as a list of planes, and matches a smaller companion image to it. */
public final class PlaneGeometry {
  /** Pixels along an axis, and rows in an image, are counted in an int with room to spare. */
  private static final long MOST = 1L << 30;

  private PlaneGeometry() {}

  /** Returns an image's extent as a grid of two axes or more. */
  public static int[] size(long... dimensions) {
    int[] size = new int[Math.max(2, dimensions.length)];
    Arrays.fill(size, 1);
    double rows = 1;
    for (int axis = 0; axis < dimensions.length; axis++) {
      rows *= axis == 0 ? 1 : (double) dimensions[axis];
      if (dimensions[axis] < 1 || dimensions[axis] > MOST || rows > MOST) {
        throw new RefusedInputException(
            "An image of "
                + describe(dimensions)
                + " is empty or too large. It may have up to 2^30 columns and 2^30 rows in all;"
                + " process larger data as OME-Zarr from the command line.");
      }
      size[axis] = (int) dimensions[axis];
    }
    return size;
  }

  public static int planes(int... size) {
    return stride(size, size.length);
  }

  /** Returns how far the plane index moves for one step along an axis beyond the first two. */
  static int stride(int[] size, int axis) {
    int stride = 1;
    for (int a = 2; a < axis; a++) {
      stride *= size[a];
    }
    return stride;
  }

  /** Repeats a mask along the axes that it lacks. */
  public static RunLengthMask expand(
      RunLengthMask mask, long[] maskDimensions, long[] imageDimensions) {
    int[] size = size(imageDimensions);
    return Arrays.equals(mask.size(), size)
        ? mask
        : mask.selectPlanes(match("mask", maskDimensions, imageDimensions), size);
  }

  /** Returns for each plane of an image the plane of a companion that applies to it. */
  public static int[] match(String name, long[] companionDimensions, long[] imageDimensions) {
    int[] companion = size(companionDimensions);
    int[] image = size(imageDimensions);
    for (int axis = 0; axis < companion.length; axis++) {
      boolean same = companion[axis] == (axis < image.length ? image[axis] : 1);
      if (!same && (axis < 2 || companion[axis] != 1)) {
        throw new RefusedInputException(
            String.format(
                "The %s is %s but the image is %s. Use a %s of the image's size, or one plane of its"
                    + " width and height.",
                name, describe(companionDimensions), describe(imageDimensions), name));
      }
    }
    int[] planes = new int[planes(image)];
    for (int axis = 2; axis < Math.min(companion.length, image.length); axis++) {
      for (int plane = 0; companion[axis] > 1 && plane < planes.length; plane++) {
        planes[plane] += plane / stride(image, axis) % image[axis] * stride(companion, axis);
      }
    }
    return planes;
  }

  private static String describe(long[] dimensions) {
    int n = dimensions.length;
    while (n > 2 && dimensions[n - 1] == 1) {
      n--;
    }
    return Arrays.stream(dimensions, 0, n)
        .mapToObj(Long::toString)
        .collect(Collectors.joining("x"));
  }
}
