package lacuna.detect;

import java.io.Serializable;
import lacuna.core.PixelBox;
import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;

/** The wrong response of some pixels: measured = gain × true + offset. */
public final class Correction implements Serializable {
  private static final long serialVersionUID = 1;

  /** The gain at each pixel of a plane. */
  public interface GainField extends PlaneFunction, Serializable {}

  private final GainField gain;
  private final double offset;

  public Correction(GainField gain, double offset) {
    this.gain = gain;
    this.offset = offset;
  }

  /** Returns the correction whose gains are a copy of a function's values at some pixels. */
  public static Correction tabulated(RunLengthMask pixels, PlaneFunction gain, double offset) {
    PixelBox box = PixelBox.around(pixels);
    int left = box.start[0];
    int top = box.start[1];
    int width = box.end(0) - left;
    float[] table = new float[width * (box.end(1) - top)];
    for (int run = 0; run < pixels.count(); run++) {
      int y = pixels.row(run);
      for (int x = pixels.start(run); x < pixels.end(run); x++) {
        table[(y - top) * width + x - left] = (float) gain.at(x, y);
      }
    }
    return new Correction((x, y) -> table[(y - top) * width + x - left], offset);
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
