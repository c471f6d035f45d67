package lacuna.io;

import ij.ImagePlus;
import ij.ImageStack;
import java.awt.image.ColorModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.HeapGuard;
import org.jspecify.annotations.Nullable;

/** Collects the decoded pages of a file, a plane for each sample, and makes an image of them. */
public final class PageAssembler {
  private static final long MOST_PIXELS = Integer.MAX_VALUE - 8;

  public final List<String> notes = new ArrayList<>();
  public boolean rounded;
  boolean transparent;

  private final int width;
  private final int height;
  private final FileSampleType samples;
  private final boolean colour;
  private final boolean alpha;
  private final List<Object[]> pages = new ArrayList<>();

  /**
   * Starts an image.
   *
   * @param colour whether the first three samples of a pixel are red, green and blue
   * @param alpha whether the last is opacity
   */
  public PageAssembler(
      int width, int height, FileSampleType samples, boolean colour, boolean alpha) {
    this.width = width;
    this.height = height;
    this.samples = samples;
    this.colour = colour;
    this.alpha = alpha;
  }

  public static void requirePlane(long width, long height) throws UnreadableFileException {
    if (width < 1 || height < 1) {
      throw UnreadableFileException.corrupt(
          "its header claims " + width + " x " + height + " pixels");
    }
    if (width > MOST_PIXELS / height) {
      throw new UnreadableFileException(
          "claims planes of "
              + width
              + " x "
              + height
              + " pixels, but a plane can have 2^31 at most. If the size is right, convert it to"
              + " OME-Zarr; if not, the file is corrupt.");
    }
  }

  /** Refuses an image that the heap cannot hold. RGB takes 4 bytes, and one page twice. */
  public void reserve(long pageCount, int perPixel) {
    double perPage = (double) width * height * (samples.bytes() * perPixel + (colour ? 1 : 0));
    HeapGuard.require((perPage + 64) * (pageCount + (colour ? 1 : 0)));
  }

  public void add(Object[] planes) {
    transparent |= alpha && !isOpaque(planes[planes.length - 1]);
    pages.add(planes);
  }

  private boolean isOpaque(Object plane) {
    int full = (1 << Math.min(16, samples.bits)) - 1;
    for (int i = 0; i < width * height; i++) {
      boolean opaque =
          plane instanceof byte[]
              ? (((byte[]) plane)[i] & 0xff) == full
              : plane instanceof short[]
                  ? (((short[]) plane)[i] & 0xffff) == full
                  : ((float[]) plane)[i] == 1;
      if (!opaque) {
        return false;
      }
    }
    return true;
  }

  /** Returns the samples of a pixel that are kept: opacity only if it varies. */
  private int kept() {
    return pages.get(0).length - (alpha && !transparent ? 1 : 0);
  }

  private boolean isPacked() {
    return colour && kept() == 3 && samples.bits == 8 && samples.bytes() == 1;
  }

  /** Returns the channels that each page adds to the image. */
  int channelsPerPage() {
    return isPacked() ? 1 : kept();
  }

  /** Returns whether the image is red, green and blue in channels of their own. */
  public boolean isSplitColour() {
    return colour && !isPacked();
  }

  /** Makes the image. The pages must have been added with channels fastest, then slices. */
  public ImagePlus build(String title, StackExtent extent, @Nullable ColorModel palette) {
    boolean packed = isPacked();
    int perPage = channelsPerPage();
    boolean named = colour && kept() == 3 && !packed;
    ImageStack stack = new ImageStack(width, height, packed ? null : palette);
    for (Object[] planes : pages) {
      for (int s = 0; s < perPage; s++) {
        String label = named ? Arrays.asList("Red", "Green", "Blue").get(s) : null;
        stack.addSlice(label, packed ? pack(planes) : planes[s]);
      }
    }
    ImagePlus image = new ImagePlus(title, stack);
    int channels = extent.channels * perPage;
    image.setDimensions(channels, extent.slices, extent.frames);
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    if (samples.isSigned16()) {
      image.getLocalCalibration().setSigned16BitCalibration();
    }
    if (samples.isWidened()) {
      String type = samples.isSigned16() ? "signed 16-bit" : "32-bit float";
      notes.add(
          title + " is " + samples.name() + ", which ImageJ lacks; it is read as " + type + ".");
    }
    if (transparent) {
      notes.add(title + " is partly transparent; its opacity is read as its last channel.");
    }
    return image;
  }

  /** Packs three planes, and lets go of them. */
  private static int[] pack(Object[] planes) {
    byte[] red = (byte[]) planes[0];
    byte[] green = (byte[]) planes[1];
    byte[] blue = (byte[]) planes[2];
    int[] pixels = new int[red.length];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] =
          0xff000000 | ((red[i] & 0xff) << 16) | ((green[i] & 0xff) << 8) | (blue[i] & 0xff);
    }
    Arrays.fill(planes, pixels);
    return pixels;
  }

  /** Turns a 1-bit plane into 0 and 255, as ImageJ shows it. */
  public static void stretch(byte[] plane) {
    for (int i = 0; i < plane.length; i++) {
      plane[i] = (byte) -plane[i];
    }
  }
}
