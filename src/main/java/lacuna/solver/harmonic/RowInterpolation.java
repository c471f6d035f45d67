package lacuna.solver.harmonic;

import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;

/** A first guess: a straight line across each run of unknown cells, between the known ends. */
public final class RowInterpolation {
  private RowInterpolation() {}

  public static void span(HoleProblem piece, WorkerPool pool) {
    pool.each(piece.channels(), (c, worker) -> span(piece, c));
  }

  private static void span(HoleProblem piece, int channel) {
    RunLengthMask holes = piece.holes(channel);
    float[] u = piece.values()[channel];
    int[] first = piece.lattice().locate(holes);
    float mean = Float.NaN;
    for (int run = 0; run < first.length; run++) {
      int from = first[run];
      int to = from + holes.length(run);
      boolean left = holes.start(run) > 0;
      boolean right = holes.end(run) < holes.size(0);
      if (left || right) {
        line(u, from, to, u[left ? from - 1 : to], u[right ? to : from - 1]);
      } else {
        mean = Float.isNaN(mean) ? knownMean(u, piece.unknown(channel)) : mean;
        line(u, from, to, mean, mean);
      }
    }
  }

  private static void line(float[] u, int from, int to, float before, float after) {
    float slope = (after - before) / (to - from + 1);
    for (int i = from; i < to; i++) {
      u[i] = before + slope * (i - from + 1);
    }
  }

  private static float knownMean(float[] u, boolean[] unknown) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < u.length; i++) {
      if (!unknown[i]) {
        sum += u[i];
        count++;
      }
    }
    return (float) (sum / Math.max(count, 1));
  }
}
