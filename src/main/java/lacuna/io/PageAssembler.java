package lacuna.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.image.SampleType;

/** Collects the decoded pages of a file, a plane for each sample, and makes an image of them. */
public final class PageAssembler {
  private final int width;
  private final int height;
  private final SampleType type;
  private final FileMetadata metadata;
  private final List<Object[]> pages = new ArrayList<>();
  private double opaque = Double.NaN;

  public PageAssembler(int width, int height, SampleType type, FileMetadata metadata) {
    this.width = width;
    this.height = height;
    this.type = type;
    this.metadata = metadata;
  }

  /** Says that the last sample of each pixel is its opacity, and which value is opaque. */
  public void setAlpha(double opaqueValue) {
    opaque = opaqueValue;
  }

  public void add(Object[] planes) {
    Object last = planes[planes.length - 1];
    for (int i = 0; !Double.isNaN(opaque) && !metadata.transparent && i < width * height; i++) {
      metadata.transparent = type.get(last, i) != opaque;
    }
    pages.add(planes);
  }

  /**
   * Makes the image, in which opacity is a channel only if it varies. The pages must have been
   * added with channels fastest, then slices.
   */
  public FileImage build(StackExtent extent) throws UnreadableFileException {
    int kept = pages.get(0).length - (Double.isNaN(opaque) || metadata.transparent ? 0 : 1);
    metadata.rgb = metadata.colour && kept == 3;
    if (metadata.transparent) {
      metadata.notes.add("is partly transparent; its opacity is read as its last channel.");
    }
    Object[] planes = pages.stream().flatMap(page -> Arrays.stream(page, 0, kept)).toArray();
    StackExtent all =
        new StackExtent("CZT", (long) extent.channels * kept, extent.slices, extent.frames);
    return new FileImage(type, width, height, all, n -> planes[n], metadata);
  }
}
