package lacuna.detect;

import lacuna.core.PlaneFunction;
import lacuna.core.RunLengthMask;
import lacuna.region.RowAccess;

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

  void apply(RowAccess.Cursor image, int plane) {
    for (int run = 0; run < pixels.count(); run++) {
      int y = pixels.row(run);
      int left = pixels.start(run);
      double[] values = new double[pixels.length(run)];
      image.read(plane, y, left, values.length, values);
      for (int i = 0; i < values.length; i++) {
        values[i] = (values[i] - offset) / gain.at(left + i, y);
      }
      image.write(plane, y, left, values.length, values);
    }
  }
}
