package lacuna.region;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import java.util.function.IntConsumer;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.MaskedVolume;
import lacuna.solver.grid.SparseLattice;

/**
 * Copies pixel values from a volume into a piece before it is solved, scaled to about 0 to 1, and
 * copies the solution back in the image's units.
 */
final class PixelTransfer {
  /** Scaled values stop here, so that a solver's products of them stay finite. */
  private static final float LARGEST = 1e12f;

  private final MaskedVolume volume;
  private final HoleProblem piece;
  private final SparseLattice lattice;
  private final WorkerPool pool;

  /** Whether the piece holds the image's own values, each of which a float holds exactly. */
  private volatile boolean held;

  PixelTransfer(MaskedVolume volume, HoleProblem piece, WorkerPool pool) {
    this.volume = volume;
    this.piece = piece;
    this.lattice = piece.lattice();
    this.pool = pool;
  }

  /** Returns the range of the piece's known values. It must come before {@link #load}. */
  IntensityRange knownRange() {
    RowBands bands = new RowBands(lattice.runs());
    IntensityRange[] ranges = new IntensityRange[bands.count()];
    Arrays.fill(ranges, IntensityRange.EMPTY);
    held = true;
    bands.each(
        pool,
        (band, from, to) -> {
          Reader reader = new Reader();
          RowBands.forRuns(from, to, reader);
          ranges[band] = new IntensityRange(reader.low, reader.high);
          if (!reader.exact) {
            held = false;
          }
        });
    IntensityRange all = IntensityRange.EMPTY;
    for (IntensityRange range : ranges) {
      all = all.union(range);
    }
    return all;
  }

  /** Copies runs of the lattice into the piece as they are. */
  private final class Reader implements IntConsumer {
    private final MaskedVolume.Access access = volume.access();
    private final double[] line = new double[lattice.runs().size(0)];
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    boolean exact = true;

    @Override
    public void accept(int run) {
      RunLengthMask cells = lattice.runs();
      for (int c = 0; c != piece.channels(); c++) {
        access.read(c, cells.row(run), cells.start(run), cells.length(run), line);
        take(cells.length(run), piece.values()[c], piece.unknown(c), lattice.first(run));
      }
    }

    private void take(int n, float[] values, boolean[] unknown, int at) {
      for (int i = 0; i != n; i++) {
        double value = line[i];
        values[at + i] = (float) value;
        // The rare test comes first: whether a cell is unknown is hard to predict.
        if ((value < low || value > high || (float) value != value) && !unknown[at + i]) {
          low = Math.min(low, value);
          high = Math.max(high, value);
          exact &= (float) value == value;
        }
      }
    }
  }

  /** Gives the piece its known values. */
  void load(IntensityRange range) {
    if (!held) {
      new RowBands(lattice.runs()).each(pool, (band, from, to) -> readScaled(from, to, range));
    }
    double offset = held ? range.offset() : 0;
    double span = held ? range.span() : 1;
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          for (int c = 0; c != piece.channels(); c++) {
            scale(piece.values()[c], piece.unknown(c), chunk, offset, span);
          }
        });
    IntensityRange bounds = volume.bounds();
    piece.setBounds(
        (float) ((bounds.low() - range.offset()) / range.span()),
        (float) ((bounds.high() - range.offset()) / range.span()));
  }

  /** Reads some runs again, and scales their values before they are rounded to floats. */
  private void readScaled(int from, int to, IntensityRange range) {
    RunLengthMask cells = lattice.runs();
    MaskedVolume.Access access = volume.access();
    double[] line = new double[cells.size(0)];
    for (int c = 0; c < piece.channels(); c++) {
      read(access, c, range, from, to, line, piece.values()[c]);
    }
  }

  private void scale(float[] values, boolean[] unknown, int chunk, double offset, double span) {
    for (int i = chunk * CHUNK, end = i + lattice.length(chunk); i != end; i++) {
      float value = unknown[i] ? 0 : (float) ((values[i] - offset) / span);
      values[i] = Math.abs(value) > LARGEST ? Math.copySign(LARGEST, value) : value;
    }
  }

  /** Returns each channel of an auxiliary image at every cell, mapped from a range to [0, 1]. */
  float[][] read(MaskedVolume.Access auxiliary, IntensityRange range) {
    RunLengthMask cells = lattice.runs();
    float[][] fields = new float[piece.channels()][lattice.cells()];
    double[] line = new double[cells.size(0)];
    for (int c = 0; c < fields.length; c++) {
      read(auxiliary, c, range, 0, cells.count(), line, fields[c]);
    }
    return fields;
  }

  private void read(
      MaskedVolume.Access access,
      int channel,
      IntensityRange range,
      int from,
      int to,
      double[] line,
      float[] field) {
    RunLengthMask cells = lattice.runs();
    for (int run = from; run < to; run++) {
      access.read(channel, cells.row(run), cells.start(run), cells.length(run), line);
      for (int i = 0; i < cells.length(run); i++) {
        field[lattice.first(run) + i] = (float) ((line[i] - range.offset()) / range.span());
      }
    }
  }

  /** Writes the solution at some of a channel's cells. */
  void store(int channel, RunLengthMask cells, IntensityRange range) {
    int[] at =
        cells.equals(piece.holes(channel)) ? piece.firstCells(channel) : lattice.locate(cells);
    float[] values = piece.values()[channel];
    double offset = range.offset();
    double span = range.span();
    new RowBands(cells)
        .each(
            pool,
            (band, from, to) -> {
              MaskedVolume.Access access = volume.access();
              double[] line = new double[cells.size(0)];
              RowBands.forRuns(
                  from,
                  to,
                  run -> {
                    int n = cells.length(run);
                    unscale(values, at[run], n, offset, span, line);
                    access.write(channel, cells.row(run), cells.start(run), n, line);
                  });
            });
  }

  private static void unscale(
      float[] values, int at, int n, double offset, double span, double[] line) {
    for (int i = 0; i != n; i++) {
      if (!Float.isFinite(values[at + i])) {
        throw new RefusedInputException(
            "The method became unstable. Use parameters closer to its defaults.");
      }
      line[i] = offset + span * values[at + i];
    }
  }
}
