package lacuna.region;

import java.util.Arrays;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.MaskedVolume;
import lacuna.solver.grid.SparseLattice;

/** Moves values between a volume and one of its pieces, scaling them on the way. */
final class PixelTransfer {
  private static final int CELLS_PER_TASK = 1 << 15;

  /** Scaled values stop here, so that a solver's products of them stay finite. */
  private static final float LARGEST = 1e12f;

  private interface RunTask {
    void run(MaskedVolume.Access access, int channel, int from, int to, double[] line);
  }

  private final MaskedVolume volume;
  private final HoleProblem piece;
  private final SparseLattice lattice;
  private final WorkerPool pool;

  PixelTransfer(MaskedVolume volume, HoleProblem piece, WorkerPool pool) {
    this.volume = volume;
    this.piece = piece;
    this.lattice = piece.lattice();
    this.pool = pool;
  }

  /** Returns the range of the piece's known values. */
  IntensityRange knownRange() {
    RunLengthMask cells = lattice.runs();
    IntensityRange[] range = {IntensityRange.EMPTY};
    forRuns(
        cells,
        0,
        piece.channels(),
        (access, c, from, to, line) -> {
          double[] extremes = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
          for (int run = from; run < to; run++) {
            access.read(c, cells.row(run), cells.start(run), cells.length(run), line);
            widen(extremes, line, cells.length(run), piece.unknown(c), lattice.first(run));
          }
          synchronized (range) {
            range[0] = range[0].union(new IntensityRange(extremes[0], extremes[1]));
          }
        });
    return range[0];
  }

  private static void widen(double[] extremes, double[] line, int n, boolean[] unknown, int at) {
    double low = extremes[0];
    double high = extremes[1];
    for (int i = 0; i < n; i++) {
      // The rare test comes first: whether a cell is unknown is hard for the processor to predict.
      if ((line[i] < low || line[i] > high) && !unknown[at + i]) {
        low = Math.min(low, line[i]);
        high = Math.max(high, line[i]);
      }
    }
    extremes[0] = low;
    extremes[1] = high;
  }

  /** Reads the known values. */
  void load(IntensityRange range) {
    RunLengthMask cells = lattice.runs();
    forRuns(
        cells,
        0,
        piece.channels(),
        (access, c, from, to, line) -> {
          for (int run = from; run < to; run++) {
            access.read(c, cells.row(run), cells.start(run), cells.length(run), line);
            scale(line, cells.length(run), range, c, lattice.first(run));
          }
        });
    IntensityRange bounds = volume.bounds();
    piece.setBounds(
        (float) ((bounds.low() - range.offset()) / range.span()),
        (float) ((bounds.high() - range.offset()) / range.span()));
  }

  private void scale(double[] line, int n, IntensityRange range, int channel, int at) {
    double offset = range.offset();
    double span = range.span();
    float[] values = piece.values()[channel];
    boolean[] unknown = piece.unknown(channel);
    for (int i = 0; i < n; i++) {
      float value = unknown[at + i] ? 0 : (float) ((line[i] - offset) / span);
      values[at + i] = Math.abs(value) > LARGEST ? Math.copySign(LARGEST, value) : value;
    }
  }

  /** Returns each channel of an auxiliary image at every cell, mapped from a range to [0, 1]. */
  float[][] read(MaskedVolume.Access auxiliary, IntensityRange range) {
    float[][] fields = new float[piece.channels()][];
    Arrays.setAll(fields, c -> read(auxiliary, c, range));
    return fields;
  }

  private float[] read(MaskedVolume.Access companion, int channel, IntensityRange range) {
    RunLengthMask cells = lattice.runs();
    float[] field = new float[lattice.cells()];
    double[] line = new double[cells.size(0)];
    for (int run = 0; run < cells.count(); run++) {
      companion.read(channel, cells.row(run), cells.start(run), cells.length(run), line);
      for (int i = 0; i < cells.length(run); i++) {
        field[lattice.first(run) + i] = (float) ((line[i] - range.offset()) / range.span());
      }
    }
    return field;
  }

  /** Writes the solution at some of a channel's cells. */
  void store(int channel, RunLengthMask cells, IntensityRange range) {
    int[] at = lattice.locate(cells);
    float[] values = piece.values()[channel];
    forRuns(
        cells,
        channel,
        1,
        (access, c, from, to, line) -> {
          for (int run = from; run < to; run++) {
            unscale(values, at[run], cells.length(run), range, line);
            access.write(c, cells.row(run), cells.start(run), cells.length(run), line);
          }
        });
  }

  private static void unscale(float[] values, int at, int n, IntensityRange range, double[] line) {
    double offset = range.offset();
    double span = range.span();
    for (int i = 0; i < n; i++) {
      if (!Float.isFinite(values[at + i])) {
        throw new RefusedInputException(
            "The method became unstable. Use parameters closer to its defaults.");
      }
      line[i] = offset + span * values[at + i];
    }
  }

  private void forRuns(RunLengthMask runs, int firstChannel, int channels, RunTask task) {
    long parts = 1 + runs.pixels() / CELLS_PER_TASK;
    pool.each(
        (int) parts * channels,
        (index, worker) -> {
          int part = index / channels;
          int from = (int) ((long) runs.count() * part / parts);
          int to = (int) (runs.count() * (part + 1L) / parts);
          int longest = 0;
          for (int run = from; run < to; run++) {
            longest = Math.max(longest, runs.length(run));
          }
          task.run(volume.access(), firstChannel + index % channels, from, to, new double[longest]);
        });
  }
}
