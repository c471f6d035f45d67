package lacuna.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.solver.HoleProblem;

/**
 * Records one piece's energy or residual at each iteration, and its squared error if the truth is
 * known. Values are converted to the scale of the whole image, so that the records of all pieces
 * can be added.
 */
public final class ConvergenceTrace implements RunContext.Tracer {
  private final List<double[]> steps = new ArrayList<>();
  private final float[][] truth;
  private final boolean[][] counted;
  private final double gain;
  private final int degree;
  private final long samples;

  /**
   * Creates a trace.
   *
   * @param truth each channel's true values on the piece's scale, or no channels
   * @param gain the piece's unit of intensity in the image's
   */
  ConvergenceTrace(HoleProblem piece, float[][] truth, boolean allCells, double gain, int degree) {
    this.truth = truth;
    this.gain = gain;
    this.degree = degree;
    counted = new boolean[truth.length][piece.lattice().cells()];
    long count = 0;
    for (int c = 0; c < truth.length; c++) {
      for (int i = 0; i < truth[c].length; i++) {
        counted[c][i] = (allCells || piece.unknown(c)[i]) && Float.isFinite(truth[c][i]);
        count += counted[c][i] ? 1 : 0;
      }
    }
    samples = count;
  }

  @Override
  public void record(int iteration, double measure, float[][] values) {
    double error = 0;
    for (int c = 0; c < truth.length; c++) {
      for (int i = 0; i < truth[c].length; i++) {
        double difference = counted[c][i] ? values[c][i] - truth[c][i] : 0;
        error += difference * difference;
      }
    }
    while (steps.size() <= iteration) {
      steps.add(new double[] {measure * Math.pow(gain, degree), error * gain * gain});
    }
  }

  /** Lets go of the piece's arrays once it is solved. */
  void finish() {
    Arrays.fill(truth, new float[0]);
    Arrays.fill(counted, new boolean[0]);
  }

  /** Returns the pieces' summed measure at each iteration. A finished piece keeps its last. */
  public static double[] measure(List<ConvergenceTrace> traces) {
    return sum(traces, 0);
  }

  /** Returns the PSNR over all pieces at each iteration, or nothing if there was no truth. */
  public static double[] psnr(List<ConvergenceTrace> traces) {
    long samples = traces.stream().mapToLong(trace -> trace.samples).sum();
    return samples == 0
        ? new double[0]
        : Arrays.stream(sum(traces, 1)).map(error -> -10 * Math.log10(error / samples)).toArray();
  }

  private static double[] sum(List<ConvergenceTrace> traces, int column) {
    double[] sum = new double[traces.stream().mapToInt(t -> t.steps.size()).max().orElse(0)];
    for (ConvergenceTrace trace : traces) {
      for (int k = 0; !trace.steps.isEmpty() && k < sum.length; k++) {
        sum[k] += trace.steps.get(Math.min(k, trace.steps.size() - 1))[column];
      }
    }
    return sum;
  }
}
