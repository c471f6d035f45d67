package lacuna.io;

import java.util.Arrays;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import net.imglib2.Interval;

/**
 * The numbers of channels, slices and frames in a file, and the order in which their planes are
 * stored. A <em>page</em> is one stored plane, as in TIFF.
 */
public final class StackExtent {
  private static final String AXES = "CZT";

  public final int channels;
  public final int slices;
  public final int frames;

  private final String order;
  private final long[] sizes;

  /**
   * Describes the pages.
   *
   * @param order the letters C, Z and T, from the axis that varies fastest in the file to the
   *     slowest. An axis may be left out, or come in several parts.
   * @param sizes the size along each letter
   */
  public StackExtent(String order, long... sizes) throws UnreadableFileException {
    this(sizes, order);
    if (Arrays.stream(sizes).anyMatch(size -> size < 1)
        || Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b) > 1 << 28) {
      throw UnreadableFileException.corrupt(
          "it claims the sizes " + Arrays.toString(sizes) + " along " + order);
    }
  }

  private StackExtent(long[] sizes, String order) {
    this.order = order;
    this.sizes = sizes.clone();
    int[] totals = {1, 1, 1};
    for (int i = 0; i < sizes.length; i++) {
      totals[AXES.indexOf(order.charAt(i))] *= (int) sizes[i];
    }
    channels = totals[0];
    slices = totals[1];
    frames = totals[2];
  }

  /** Returns the extent of an image that exists, in ImageJ's order. */
  public static StackExtent known(int channels, int slices, int frames) {
    return new StackExtent(new long[] {channels, slices, frames}, AXES);
  }

  /** Returns the extent of a file that has each of the letters C, Z and T once in its order. */
  public static StackExtent ordered(String order, long channels, long slices, long frames)
      throws UnreadableFileException {
    long[] totals = {channels, slices, frames};
    return new StackExtent(
        order, order.chars().mapToLong(letter -> totals[AXES.indexOf(letter)]).toArray());
  }

  /** Returns the extent of pages that have no named axis. They count as slices. */
  public static StackExtent stack(long pages) throws UnreadableFileException {
    return new StackExtent("Z", pages);
  }

  /** Refuses a size that a plane, a strip or a tile cannot have if it is decoded at once. */
  public static void requirePlane(long width, long height) throws UnreadableFileException {
    requireSides(width, height);
    if (width * height > SampleBlock.MOST_SAMPLES) {
      throw new UnreadableFileException(
          ("claims "
                  + width
                  + " x "
                  + height
                  + " pixels in one piece, which can have 2^31 at most.")
              + " If the size is right, convert it to OME-Zarr; if not, the file is corrupt.");
    }
  }

  /** Refuses a size that no plane can have. */
  public static void requireSides(long width, long height) throws UnreadableFileException {
    if (Math.min(width, height) < 1 || Math.max(width, height) > SampleBlock.MOST_SAMPLES) {
      throw UnreadableFileException.corrupt(
          "its header claims " + width + " x " + height + " pixels");
    }
  }

  /** Returns the size along XYCZT of an image with these pages. */
  public long[] size(long width, long height) throws UnreadableFileException {
    requireSides(width, height);
    return new long[] {width, height, channels, slices, frames};
  }

  /** Returns the place in the file's order of an interval's first plane. */
  public int position(Interval part) {
    return position((int) part.min(Xyczt.C), (int) part.min(Xyczt.Z), (int) part.min(Xyczt.T));
  }

  public int pages() {
    return channels * slices * frames;
  }

  /** Returns the place in the file's order of a channel, slice and frame. */
  public int position(int channel, int slice, int frame) {
    int[] rest = {channel, slice, frame};
    int position = 0;
    for (int i = 0, stride = 1; i < sizes.length; stride *= (int) sizes[i++]) {
      int axis = AXES.indexOf(order.charAt(i));
      position += (int) (rest[axis] % sizes[i]) * stride;
      rest[axis] /= (int) sizes[i];
    }
    return position;
  }

  /** Returns the place in the file's order of a page that is numbered in ImageJ's order. */
  public int position(int index) {
    return position(index % channels, index / channels % slices, index / channels / slices);
  }
}
