package lacuna.ops;

import java.io.Serializable;
import java.util.List;
import lacuna.region.ConvergenceTrace;

/**
 * How an iterative method converged, summed over all holes. Element 0 of each array is the state
 * before the first iteration.
 */
public final class History implements Serializable {
  private static final long serialVersionUID = 1L;
  private final String measure;
  private final double[] values;
  private final double[] psnr;

  History(String measure, List<ConvergenceTrace> traces) {
    this.measure = measure;
    values = ConvergenceTrace.measure(traces);
    psnr = ConvergenceTrace.psnr(traces);
  }

  /** Returns what {@link #values()} holds, such as "Energy" or "Residual". */
  public String measure() {
    return measure;
  }

  /** Returns the measure at each iteration, for intensities in [0, 1]. */
  public double[] values() {
    return values.clone();
  }

  /**
   * Returns the PSNR in dB at each iteration, over the pixels that may change, with the intensity
   * range as peak. It is empty unless a truth image was given.
   */
  public double[] psnr() {
    return psnr.clone();
  }
}
