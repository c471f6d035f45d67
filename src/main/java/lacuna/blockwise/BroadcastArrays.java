package lacuna.blockwise;

import java.util.Arrays;
import lacuna.io.zarr.XycztBox;
import lacuna.ops.BadInputException;

/** Arrays that go with an image, such as masks, and are repeated along c, z or t if of size 1. */
public final class BroadcastArrays {
  private BroadcastArrays() {}

  /** Refuses an array that cannot be repeated to the size of an image. */
  public static void requireFit(String name, XycztBox array, XycztBox image) {
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      if (array.size(axis) != image.size(axis) && (axis < XycztBox.C || array.size(axis) > 1)) {
        throw new BadInputException(
            ("The " + name + " is " + Arrays.toString(array.size()))
                + (" along x, y, c, z and t, but the image is " + Arrays.toString(image.size()))
                + (". Use a " + name + " of the image's size, or of size 1 along c, z or t."));
      }
    }
  }

  /** Returns the part of an array that applies to a box of the image. */
  public static XycztBox project(XycztBox box, XycztBox array) {
    return new XycztBox(
        axis -> array.size(axis) == 1 ? 0 : box.start(axis),
        axis -> array.size(axis) == 1 ? 1 : box.end(axis));
  }
}
