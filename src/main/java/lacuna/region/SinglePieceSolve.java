package lacuna.region;

import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import lacuna.core.HeapGuard;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.DerivedVolume;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import lacuna.solver.grid.SparseLattice;
import org.jspecify.annotations.Nullable;

/**
 * Solves one piece: loads it on its scale, runs the solver, and writes the result back.
 *
 * <p>A solver's precision and stopping rule follow the piece's range. If a few {@link
 * ExtremePixels} set that range, only the result around them is kept, and the rest is solved again
 * on its own scale.
 */
final class SinglePieceSolve {
  private static final long MOST_CELLS = Integer.MAX_VALUE - 2 * SparseLattice.CHUNK;

  final RunLengthMask holes;
  final long samples;
  @Nullable ConvergenceTrace trace;
  private final InpaintingSolver solver;
  private final MaskedVolume volume;
  private final @Nullable Supplier<MaskedVolume.Access> lambda;
  private final boolean traced;
  private final @Nullable Supplier<MaskedVolume.Access> truth;

  SinglePieceSolve(
      InpaintingSolver solver,
      MaskedVolume volume,
      RunLengthMask holes,
      @Nullable Supplier<MaskedVolume.Access> lambda,
      boolean traced,
      @Nullable Supplier<MaskedVolume.Access> truth) {
    this.solver = solver;
    this.volume = volume;
    this.holes = holes;
    this.lambda = lambda;
    this.traced = traced;
    this.truth = truth;
    samples = holes.pixels() * volume.channels();
  }

  double bytes(RunLengthMask cells) {
    return (double) cells.pixels() * volume.channels() * solver.bytesPerSample(cells.dimensions());
  }

  SolverOutcome solve(WorkerPool pool, DoubleConsumer progress) {
    HoleProblem piece = assemble(pool);
    PixelTransfer transfer = new PixelTransfer(volume, piece, pool);
    IntensityRange known = transfer.knownRange();
    IntensityRange range = solver.isScaleFree() ? known : volume.range();
    transfer.load(range);
    if (lambda != null) {
      piece.setWeights(transfer.read(lambda.get(), new IntensityRange(0, 1)));
    }
    ExtremePixels extremes = ExtremePixels.of(piece, solver, known.span() / range.span());
    ConvergenceTrace history = traced ? startTrace(piece, transfer, range) : null;
    SolverOutcome outcome = solver.solve(piece, new RunContext(pool, progress, history));
    if (history != null) {
      history.finish();
      trace = history;
    }
    RunLengthMask kept = extremes == null ? holes : extremes.surroundings().intersect(holes);
    if (kept.pixels() < holes.pixels()) {
      PiecewiseSolve rest = new PiecewiseSolve(solver, RunContext.quiet(pool));
      rest.add(remainder(piece, kept, range), lambda, false, null);
      outcome = outcome.and(rest.solve());
    }
    for (int c = 0; c < piece.channels(); c++) {
      RunLengthMask changing = changing(piece, c);
      transfer.store(c, extremes == null ? changing : changing.intersect(kept), range);
    }
    return outcome;
  }

  /**
   * Returns what is left to solve beside some pixels that are done. Those bound the other holes as
   * known pixels do. In denoising, where nothing is pinned, they are left out of the data instead.
   */
  private MaskedVolume remainder(HoleProblem piece, RunLengthMask done, IntensityRange range) {
    if (solver.denoises()) {
      return new DerivedVolume(
          volume, c -> volume.wanted(c).minus(done), c -> volume.missing(c).union(done));
    }
    return new DerivedVolume(
        volume, c -> changing(piece, c).minus(done), c -> piece.holes(c).minus(done)) {
      @Override
      public Access access() {
        Access image = base.access();
        return new Access() {
          @Override
          public void read(int channel, int row, int x, int length, double[] target) {
            image.read(channel, row, x, length, target);
            for (int run = done.seek(row, x); done.startsBefore(run, row, x + length); run++) {
              int from = Math.max(x, done.start(run));
              for (int i = from, cell = piece.lattice().cell(row, from);
                  i < Math.min(x + length, done.end(run));
                  i++, cell++) {
                if (piece.unknown(channel)[cell]) {
                  target[i - x] = range.offset() + range.span() * piece.values()[channel][cell];
                }
              }
            }
          }

          @Override
          public void write(int channel, int row, int x, int length, double[] source) {
            image.write(channel, row, x, length, source);
          }
        };
      }
    };
  }

  private HoleProblem assemble(WorkerPool pool) {
    pool.checkpoint();
    RunLengthMask cells = solver.stencil(holes.dimensions()).dilate(holes, pool);
    pool.checkpoint();
    HeapGuard.require(bytes(cells));
    if (cells.pixels() > MOST_CELLS) {
      throw new RefusedInputException(
          "One connected hole has more than 2^31 pixels. Use axes=xy, or process the image as"
              + " OME-Zarr from the command line.");
    }
    boolean alike = !solver.denoises();
    for (int c = 1; c < volume.channels(); c++) {
      alike &= volume.missing(c).equals(volume.missing(0));
    }
    RunLengthMask[] own = new RunLengthMask[volume.channels()];
    for (int c = 0; c < own.length; c++) {
      own[c] = alike ? holes : holes.intersect(volume.missing(c));
    }
    return new HoleProblem(new SparseLattice(cells), volume.spacing(), own, pool);
  }

  /** Returns the cells to write: NaNs that the user did not mask are solved for, but kept. */
  private RunLengthMask changing(HoleProblem piece, int channel) {
    RunLengthMask wanted = volume.wanted(channel);
    RunLengthMask missing = volume.missing(channel);
    if (solver.denoises()) {
      return missing.complement().union(wanted);
    }
    RunLengthMask own = piece.holes(channel);
    return wanted.pixels() == missing.pixels() ? own : own.intersect(wanted);
  }

  private ConvergenceTrace startTrace(
      HoleProblem piece, PixelTransfer transfer, IntensityRange range) {
    float[][] values = truth == null ? new float[0][] : transfer.read(truth.get(), range);
    double gain = range.span() / volume.range().span();
    return new ConvergenceTrace(piece, values, solver.denoises(), gain, solver.measureDegree());
  }
}
