package lacuna.imagej.mask;

import java.util.Locale;
import java.util.Optional;

/** Notices a mask that is probably the wrong way round. */
public final class MaskCoverage {
  private static final double NEARLY_ALL = 0.9;

  private MaskCoverage() {}

  /** Returns a warning if so many of an image's pixels are nearly all of them. */
  public static Optional<String> warning(double marked, double all) {
    String share = String.format(Locale.ROOT, "%.1f", Math.floor(1000 * marked / all) / 10);
    return marked >= NEARLY_ALL * all
        ? Optional.of(
            "Warning: the mask covers "
                + share
                + "% of the image. If it marks the sound pixels and not the damage, switch invert.")
        : Optional.empty();
  }
}
