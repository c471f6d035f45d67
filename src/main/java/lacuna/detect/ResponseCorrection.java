package lacuna.detect;

import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;

/** Undoes a wrong response of some pixels of a plane: measured = gain × true + offset. */
final class ResponseCorrection {
  final RunLengthMask pixels;
  private final PlaneFunction gain;
  private final double offset;

  ResponseCorrection(RunLengthMask pixels, PlaneFunction gain, double offset) {
    this.pixels = pixels;
    this.gain = gain;
    this.offset = offset;
  }

  Correction at(RunLengthMask part) {
    return Correction.tabulated(part, gain, offset);
  }
}
