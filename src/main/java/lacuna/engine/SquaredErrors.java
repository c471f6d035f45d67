package lacuna.engine;

import java.io.Serializable;
import lacuna.core.Cholesky;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/** A sum of squared errors with the number of samples in it. Immutable. */
public final class SquaredErrors implements Serializable {
  public static final SquaredErrors NONE = new SquaredErrors(0, 0);
  private static final long serialVersionUID = 1L;

  private final double sum;
  private final long samples;

  SquaredErrors(double sum, long samples) {
    this.sum = sum;
    this.samples = samples;
  }

  /** Sums the squares of some pixels in one channel of a map of errors. */
  static SquaredErrors of(MaskedVolume.Access errors, int channel, RunLengthMask pixels) {
    double[] line = new double[pixels.size(0)];
    double sum = 0;
    for (int i = 0; i < pixels.count(); i++) {
      errors.read(channel, pixels.row(i), pixels.start(i), pixels.length(i), line);
      sum += Cholesky.dot(line, line, pixels.length(i));
    }
    return new SquaredErrors(sum, pixels.pixels());
  }

  SquaredErrors plus(SquaredErrors other) {
    return new SquaredErrors(sum + other.sum, samples + other.samples);
  }

  /** Returns the same samples without any error. */
  public SquaredErrors cleared() {
    return new SquaredErrors(0, samples);
  }

  /** Returns the root of the mean squared error, or 0 if there is no sample. */
  public double rms() {
    return samples == 0 ? 0 : Math.sqrt(sum / samples);
  }
}
