package lacuna.io;

import java.awt.image.IndexColorModel;
import java.util.function.IntPredicate;
import lacuna.image.SampleType;
import lacuna.ops.BadInputException;

/**
 * Decides what a mask file marks when its values and its looks disagree, as in a palette whose
 * black is not entry 0, or a fax-coded TIFF in which zero is white.
 */
public final class MaskPolarity {
  private MaskPolarity() {}

  /**
   * Returns a mask that is not zero where its author meant marks. That is where it is not zero,
   * unless that is most of it and less of it is shown as not black.
   *
   * @throws BadInputException if a small part of it is transparent, which could mean damaged or
   *     sound
   */
  public static FileImage resolve(FileImage mask) {
    FileMetadata metadata = mask.metadata;
    if (metadata.transparent) {
      return ofLayer(mask);
    }
    IntPredicate black = metadata.showsBlack;
    if (black == null || mask.channels > 1) {
      return mask;
    }
    double stored = mask.statistics(value -> value != 0 ? 1 : 0).getSum();
    double shown = mask.statistics(value -> black.test((int) value) ? 0 : 1).getSum();
    boolean reversed =
        mask.statistics(value -> value == 0 && !black.test(0) ? 1 : 0).getSum() > 0
            && mask.statistics(value -> value != 0 && black.test((int) value) ? 1 : 0).getSum() > 0;
    if (shown >= stored || stored <= 0.5 * mask.width * mask.height * mask.planeCount()) {
      if (reversed) {
        metadata.notes.add(
            "The mask "
                + metadata.title
                + " is taken to have black marks on a light ground. If the light part is the damage, use invert.");
      }
      return mask;
    }
    metadata.notes.add(
        "The mask "
            + metadata.title
            + " does not store black as zero. What is not black is taken as the damage; if the black part is, use invert.");
    metadata.palette = null;
    metadata.indexed = false;
    return mask.map(
        SampleType.UINT8,
        plane -> {
          byte[] marks = new byte[mask.width * mask.height];
          for (int i = 0; i < marks.length; i++) {
            marks[i] = (byte) (black.test((int) mask.type.get(plane, i)) ? 0 : 255);
          }
          return marks;
        });
  }

  /** Returns what is painted on a layer that is otherwise transparent. */
  private static FileImage ofLayer(FileImage mask) {
    StackExtent extent = StackExtent.known(1, mask.slices, mask.frames);
    FileImage opacity =
        new FileImage(
            mask.type,
            mask.width,
            mask.height,
            extent,
            n -> mask.plane((n + 1) * mask.channels - 1),
            new FileMetadata());
    if (opacity.statistics(value -> value != 0 ? 1 : 0).getAverage() >= 0.5) {
      throw new BadInputException(
          "The mask "
              + mask.metadata.title
              + " is partly transparent. Save it as white marks on opaque black.");
    }
    opacity.metadata.title = mask.metadata.title;
    opacity.metadata.notes.add(
        "The mask "
            + mask.metadata.title
            + " is mostly transparent. What is not is taken as the damage.");
    return opacity;
  }

  /** Returns which entries of a palette are black. */
  public static IntPredicate blackEntries(IndexColorModel palette) {
    return value ->
        value >= 0 && value < palette.getMapSize() && (palette.getRGB(value) & 0xffffff) == 0;
  }
}
