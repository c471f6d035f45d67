package lacuna.ops;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How {@link Stripes} works. Immutable: each {@code with} method returns a changed copy. A value
 * that is out of range throws {@link BadInputException} at once.
 *
 * <p>By default the direction is found, and all that is found is removed.
 */
public final class StripeOptions {
  private static final StripeOptions DEFAULTS = new StripeOptions();
  private static final double STRONGEST = 2;

  // Set only on a fresh copy, before it is returned.
  /** The layout, the threads and the monitor. */
  InpaintOptions common = InpaintOptions.defaults();

  @Nullable Mask ignored;
  private double angle = Double.NaN;
  private double strength = 1;

  private StripeOptions() {}

  public static StripeOptions defaults() {
    return DEFAULTS;
  }

  private StripeOptions with(Consumer<StripeOptions> change) {
    StripeOptions copy = new StripeOptions();
    copy.common = common;
    copy.ignored = ignored;
    copy.angle = angle;
    copy.strength = strength;
    change.accept(copy);
    return copy;
  }

  /**
   * Sets the stripes' direction, in degrees anticlockwise from the vertical with y running down: 0
   * for columns and 90 for rows. Fainter stripes are then accepted than if it has to be found.
   */
  public StripeOptions withAngle(double degrees) {
    if (!(Math.abs(degrees) <= 180)) {
      throw new BadInputException(
          "angle must be from -180 to 180 degrees, but is " + degrees + ".");
    }
    return with(copy -> copy.angle = degrees);
  }

  /** Sets the factor on what is removed, from 0 to 2. The default is 1. */
  public StripeOptions withStrength(double factor) {
    if (!(factor >= 0 && factor <= STRONGEST)) {
      throw new BadInputException("strength must be from 0 to 2, but is " + factor + ".");
    }
    return with(copy -> copy.strength = factor);
  }

  /** Marks pixels that are neither to be used nor changed, as NaN pixels are not. */
  public StripeOptions withIgnored(Mask pixels) {
    return with(copy -> copy.ignored = pixels);
  }

  /** Names the image's axes, as {@link InpaintOptions#withLayout} does. */
  public StripeOptions withLayout(String letters) {
    return with(copy -> copy.common = common.withLayout(letters));
  }

  /** Sets the number of threads, which never changes the result. */
  public StripeOptions withThreads(int threads) {
    return with(copy -> copy.common = common.withThreads(threads));
  }

  public StripeOptions withMonitor(Monitor monitor) {
    return with(copy -> copy.common = common.withMonitor(monitor));
  }

  /** Returns the direction that was set, or NaN if it is to be found. */
  public double angle() {
    return angle;
  }

  public double strength() {
    return strength;
  }
}
