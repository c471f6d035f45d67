package lacuna.solver.linear;

import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;

/**
 * Gives a solver its starting values, by linear interpolation along x between the known pixels at
 * the two ends of each run of unknown ones.
 */
public final class RowInterpolation {
  private final RunLengthMask holes;
  private final int[] first;
  private final boolean[] unknown;
  private final float[] values;
  private float mean = Float.NaN;

  private RowInterpolation(HoleProblem piece, int channel) {
    holes = piece.holes(channel);
    first = piece.firstCells(channel);
    unknown = piece.unknown(channel);
    values = piece.values()[channel];
  }

  public static void span(HoleProblem piece, WorkerPool pool) {
    for (int c = 0; c < piece.channels(); c++) {
      RowInterpolation channel = new RowInterpolation(piece, c);
      new RowBands(channel.holes).eachRun(pool, channel::span);
    }
  }

  private void span(int run) {
    float[] u = values;
    int from = first[run];
    int to = from + holes.length(run);
    boolean left = holes.start(run) > 0;
    boolean right = holes.end(run) < holes.size(0);
    float before = left ? u[from - 1] : right ? u[to] : knownMean();
    float slope = right ? (u[to] - before) / (to - from + 1) : 0;
    for (int i = from; i != to; i++) {
      u[i] = before + slope * (i - from + 1);
    }
  }

  private synchronized float knownMean() {
    if (Float.isNaN(mean)) {
      double sum = 0;
      int count = 0;
      for (int i = 0; i < values.length; i++) {
        if (!unknown[i]) {
          sum += values[i];
          count++;
        }
      }
      mean = (float) (sum / Math.max(count, 1));
    }
    return mean;
  }
}
