package lacuna.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.RefusedInputException;
import org.jspecify.annotations.Nullable;

/** What each axis of an image means: X, Y, C, Z, T, or '-' for an axis of unrelated images. */
public final class AxisLayout {
  private final long[] dimensions;
  private final int[] size;
  private final String letters;
  private final double[] spacing;

  /** Creates a layout. Null letters give the default; missing spacings are that along x. */
  public AxisLayout(long[] dimensions, @Nullable String letters, double... spacing) {
    int n = dimensions.length;
    if ((letters != null && letters.length() != n) || spacing.length > n) {
      throw new RefusedInputException(
          "The image has " + n + " axes. Give the layout and the spacing for that many.");
    }
    this.dimensions = dimensions.clone();
    this.size = PlaneGeometry.size(dimensions);
    StringBuilder all = new StringBuilder(n <= 4 ? "XYZT" : "XYCZT");
    if (letters != null) {
      all.replace(0, n, letters);
    }
    while (all.length() < n) {
      all.append('-');
    }
    this.letters = all.substring(0, size.length);
    this.spacing = new double[size.length];
    Arrays.setAll(this.spacing, axis -> axis < spacing.length ? spacing[axis] / spacing[0] : 1);
  }

  /** Returns the image's extent along a lettered axis, or 1 if it has none. */
  public int size(char letter) {
    int axis = letters.indexOf(letter);
    return axis < 0 ? 1 : size[axis];
  }

  /** Returns the index of a lettered axis, or -1 if the image has none. */
  public int axis(char letter) {
    return letters.indexOf(letter);
  }

  /** Returns a plane's position along a lettered axis. */
  public int position(int plane, char letter) {
    return plane / stride(letter) % size(letter);
  }

  int stride(char letter) {
    return PlaneGeometry.stride(size, letters.indexOf(letter));
  }

  String letters() {
    return letters;
  }

  long[] dimensions() {
    return dimensions;
  }

  int[] planesOfChannel(int channel) {
    int[] planes = firstPlanes("C");
    Arrays.setAll(planes, k -> planes[k] + channel * stride('C'));
    return planes;
  }

  /** Returns the planes that are first along each of some lettered axes. */
  int[] firstPlanes(String along) {
    int[] planes = new int[PlaneGeometry.planes(size)];
    int count = 0;
    for (int plane = 0; plane < planes.length; plane++) {
      boolean first = true;
      for (int i = 0; i < along.length(); i++) {
        first &= position(plane, along.charAt(i)) == 0;
      }
      if (first) {
        planes[count++] = plane;
      }
    }
    return Arrays.copyOf(planes, count);
  }

  /** Returns the planes of the stack that starts at a plane and runs along some lettered axes. */
  int[] stack(int first, String along) {
    int[] shape = sizeOf(along);
    int[] planes = new int[PlaneGeometry.planes(shape)];
    for (int k = 0; k < planes.length; k++) {
      planes[k] = first;
      for (int i = 0; i < along.length(); i++) {
        planes[k] +=
            k / PlaneGeometry.stride(shape, i + 2) % shape[i + 2] * stride(along.charAt(i));
      }
    }
    return planes;
  }

  /** Returns the extent along x, y and some lettered axes. */
  int[] sizeOf(String along) {
    int[] shape = Arrays.copyOf(size, 2 + along.length());
    for (int i = 0; i < along.length(); i++) {
      shape[i + 2] = size(along.charAt(i));
    }
    return shape;
  }

  /** Returns the spacing along x, y and some lettered axes, all of which the image has. */
  double[] spacingOf(String along) {
    double[] chosen = Arrays.copyOf(spacing, 2 + along.length());
    for (int i = 0; i < along.length(); i++) {
      chosen[i + 2] = spacing[letters.indexOf(along.charAt(i))];
    }
    return chosen;
  }

  /** Names the stack that starts at a plane as a user would, such as "channel 2, slice 5". */
  String describe(int plane, String along) {
    String[] names = {"channel", "slice", "frame"};
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < names.length; i++) {
      char letter = "CZT".charAt(i);
      if (size(letter) > 1 && along.indexOf(letter) < 0) {
        parts.add(names[i] + " " + (position(plane, letter) + 1));
      }
    }
    return parts.isEmpty() ? "the image" : String.join(", ", parts);
  }
}
