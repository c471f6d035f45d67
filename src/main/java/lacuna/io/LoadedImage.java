package lacuna.io;

import ij.ImagePlus;
import java.util.Collections;
import java.util.List;
import lacuna.ops.BadInputException;

/** An image that was read from a file, and how it differs from what the file holds. */
public final class LoadedImage {
  private final ImagePlus image;
  private final List<String> notes;
  private final boolean rounded;
  private final boolean transparent;

  public LoadedImage(ImagePlus image, PageAssembler assembly) {
    this.image = image;
    image.getDisplayRangeMin(); // Settles the display range, as opening in ImageJ does.
    notes = Collections.unmodifiableList(assembly.notes);
    rounded = assembly.rounded;
    transparent = assembly.transparent;
  }

  public ImagePlus image() {
    return image;
  }

  /** Returns sentences that the user should see. */
  public List<String> notes() {
    return notes;
  }

  /** Refuses an image whose values had more digits than a 32-bit float holds. */
  public void requireExact() {
    if (rounded) {
      throw new BadInputException(
          image.getTitle()
              + " has values with more digits than ImageJ's 32-bit float holds. Add --float to"
              + " accept their rounding, or convert it to OME-Zarr, where every type is kept.");
    }
  }

  /** Returns whether the last channel is an opacity that varies. */
  boolean isTransparent() {
    return transparent;
  }
}
