package lacuna.io;

import java.awt.image.IndexColorModel;
import java.util.function.IntPredicate;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.ops.BadInputException;

/**
 * Decides which pixels of a mask file mark the damage, when the stored values and the displayed
 * picture disagree. That happens with a palette whose entry 0 is not black, and with a fax-coded
 * TIFF, in which zero is shown as white.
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
  public static LazyImage resolve(LazyImage mask) {
    ImageMetadata metadata = mask.metadata.copy();
    if (metadata.transparent) {
      return ofLayer(mask);
    }
    IntPredicate black = metadata.showsBlack;
    if (black == null || mask.channels() > 1) {
      return mask;
    }
    double stored = SampleScans.share(mask, value -> value != 0);
    if (stored <= 0.5 || SampleScans.share(mask, value -> !black.test((int) value)) >= stored) {
      if (stored < 1
          && !black.test(0)
          && !SampleScans.all(mask, value -> !black.test((int) value))) {
        metadata.notes.add(
            ("The mask " + metadata.title + " is taken to have black marks on a light ground.")
                + " If the light part is the damage, use invert.");
      }
      return mask.with(metadata);
    }
    metadata.notes.add(
        ("The mask " + metadata.title + " does not store black as zero.")
            + " What is not black is taken as the damage; if the black part is, use invert.");
    metadata.palette = null;
    metadata.indexed = false;
    metadata.showsBlack = null;
    return mask.with(metadata)
        .map(
            SampleType.UINT8,
            values -> {
              SampleBlock marks = new SampleBlock(values, SampleType.UINT8);
              for (int i = 0, count = values.size(); i < count; i++) {
                marks.set(i, black.test((int) values.get(i)) ? 0 : 255);
              }
              return marks;
            });
  }

  /** Returns what is painted on a layer that is otherwise transparent. */
  private static LazyImage ofLayer(LazyImage mask) {
    String title = mask.metadata.title;
    LazyImage opacity =
        mask.selectChannels(1, c -> mask.channels() - 1).with(mask.metadata.forAnnotation(title));
    if (SampleScans.share(opacity, value -> value != 0) >= 0.5) {
      throw new BadInputException(
          "The mask " + title + " is partly transparent. Save it as white marks on opaque black.");
    }
    opacity.metadata.notes.add(
        "The mask " + title + " is mostly transparent. What is not is taken as the damage.");
    return opacity;
  }

  /** Returns which entries of a palette are black. */
  public static IntPredicate blackEntries(IndexColorModel palette) {
    return value ->
        value >= 0 && value < palette.getMapSize() && (palette.getRGB(value) & 0xffffff) == 0;
  }
}
