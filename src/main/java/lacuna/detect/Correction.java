package lacuna.detect;

import java.io.Serializable;
import lacuna.core.PlaneFunction;

/** The wrong response of some pixels: measured = gain × true + offset. */
public final class Correction implements Serializable {
  private static final long serialVersionUID = 2;

  /** The gain at each pixel of a plane. */
  public interface GainField extends PlaneFunction, Serializable {}

  private final GainField gain;
  private final double offset;

  public Correction(GainField gain, double offset) {
    this.gain = gain;
    this.offset = offset;
  }

  /** Returns the correction for a gain whose logarithm is a multiple of a binned field. */
  public static Correction ofLogarithm(double factor, float[][] field, int bin) {
    return new Correction(
        (x, y) -> Math.exp(factor * PlaneOperations.unbinned(field, bin, x, y)), 0);
  }

  public double gain(int x, int y) {
    return gain.at(x, y);
  }

  public double offset() {
    return offset;
  }

  /** Returns the true value of a pixel, given the measured one. */
  public double restore(double measured, int x, int y) {
    return (measured - offset) / gain.at(x, y);
  }

  /** Returns this correction for coordinates whose origin is so far to the left and above. */
  Correction moved(int left, int top) {
    GainField unmoved = gain;
    return new Correction((x, y) -> unmoved.at(x - left, y - top), offset);
  }
}
