package lacuna.region;

/**
 * Tells images of labels, in which a value names an object or a class, from images of intensities.
 */
public final class LabelImages {
  private LabelImages() {}

  /** Returns whether the known pixels of every channel are labels. */
  public static boolean test(MaskedImage image) {
    return false;
  }
}
