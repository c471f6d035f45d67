package lacuna.io;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.io.tiff.TiffPage;

/** How a file's pages make up channels, slices and frames. */
public final class StackExtent {
  private static final Pattern SHAPE = Pattern.compile("^\\{.*?\"shape\": ?\\[([0-9, ]+)]");
  private static final Pattern AXES = Pattern.compile("\"axes\": ?\"([A-Z]+)\"");

  final int channels;
  final int slices;
  final int frames;

  /** The letters C, Z and T, from the axis that varies fastest in the file to the slowest. */
  private final String order;

  public StackExtent(long channels, long slices, long frames, String order)
      throws UnreadableFileException {
    if (channels < 1 || slices < 1 || frames < 1 || (double) channels * slices * frames > 1 << 28) {
      throw UnreadableFileException.corrupt(
          "it claims " + channels + " channels, " + slices + " slices and " + frames + " frames");
    }
    this.channels = (int) channels;
    this.slices = (int) slices;
    this.frames = (int) frames;
    this.order = order;
  }

  public static StackExtent stack(long pages) throws UnreadableFileException {
    return new StackExtent(1, pages, 1, "CZT");
  }

  /** Reads the description that Python's tifffile writes. Without one, the pages are a stack. */
  public static StackExtent ofShape(String description, TiffPage page, int pages)
      throws UnreadableFileException {
    Matcher shape = SHAPE.matcher(description);
    if (!shape.find()) {
      return stack(pages);
    }
    double[] sizes =
        Arrays.stream(shape.group(1).trim().split("[, ]+", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    double all = Arrays.stream(sizes).reduce(1, (a, b) -> a * b);
    long count = (long) (all / ((double) page.width * page.height * page.perPixel));
    if (count < pages) {
      return stack(pages); // Written a page at a time, each with its own description.
    }
    Matcher axes = AXES.matcher(description);
    if (!axes.find() || axes.group(1).length() != sizes.length) {
      return stack(count);
    }
    long[] named = {1, 1, 1};
    StringBuilder order = new StringBuilder();
    for (int axis = 0, rest = (int) count; axis < sizes.length && rest > 1; axis++) {
      int which = "CZT".indexOf(axes.group(1).charAt(axis));
      if (which < 0 && sizes[axis] > 1) {
        return stack(count);
      }
      if (which >= 0) {
        named[which] = (long) sizes[axis];
        order.insert(0, "CZT".charAt(which));
        rest /= (int) sizes[axis];
      }
    }
    return new StackExtent(named[0], named[1], named[2], order.toString());
  }

  public int pages() {
    return channels * slices * frames;
  }

  /** Returns the place in the file's order of a channel, slice and frame. */
  public int position(int channel, int slice, int frame) {
    int position = 0;
    for (int i = order.length() - 1; i >= 0; i--) {
      char axis = order.charAt(i);
      position *= axis == 'C' ? channels : axis == 'Z' ? slices : frames;
      position += axis == 'C' ? channel : axis == 'Z' ? slice : frame;
    }
    return position;
  }

  /** Returns the place in the file's order of a page that is numbered in ImageJ's order. */
  public int position(int index) {
    return position(index % channels, index / channels % slices, index / channels / slices);
  }
}
