package lacuna.region;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import lacuna.core.HeapGuard;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import lacuna.solver.grid.SparseLattice;
import org.jspecify.annotations.Nullable;

/**
 * Cuts volumes into pieces, runs a solver on each, and writes the results back.
 *
 * <p>Small pieces go to a thread each; a large one gets all threads. How pieces are cut never
 * depends on the threads, and so neither does the result.
 *
 * @param <V> the kind of volume
 */
public final class PiecewiseSolve<V extends MaskedVolume> {
  /** Below this many samples, a piece's steps are too short to share between threads. */
  private static final long SHARE_FROM = 20_000;

  private static final long MOST_CELLS = Integer.MAX_VALUE - 2 * SparseLattice.CHUNK;

  /** Gives a thread access to a companion image at a volume's pixels. */
  public interface Source<V> {
    MaskedVolume.Access of(V volume);
  }

  private final InpaintingSolver solver;
  private final List<Job> jobs = new ArrayList<>();
  private @Nullable Source<V> weights;
  private @Nullable Source<V> truth;
  private boolean tracing;

  public PiecewiseSolve(List<V> volumes, InpaintingSolver solver) {
    this.solver = solver;
    for (V volume : volumes) {
      if (solver.denoises()) {
        jobs.add(new Job(volume, RunLengthMask.all(volume.size())));
      } else {
        for (RunLengthMask holes :
            HolePartitioner.cut(volume, solver.stencil(volume.size().length))) {
          jobs.add(new Job(volume, holes));
        }
      }
    }
  }

  /** Gives the solver a λ for each pixel. */
  public void applyWeights(Source<V> lambda) {
    this.weights = lambda;
  }

  /** Records each piece's convergence, with its error if there is a truth. */
  public void trace(@Nullable Source<V> truth) {
    this.tracing = true;
    this.truth = truth;
  }

  /** Returns the traces, after {@link #solve}. */
  public List<ConvergenceTrace> traces() {
    List<ConvergenceTrace> traces = new ArrayList<>();
    for (Job job : jobs) {
      if (job.trace != null) {
        traces.add(job.trace);
      }
    }
    return traces;
  }

  public SolverOutcome solve(RunContext run) {
    List<Job> order = new ArrayList<>(jobs);
    order.sort(Comparator.comparingLong(job -> -job.samples));
    long total = order.stream().mapToLong(job -> job.samples).sum();
    AtomicLong done = new AtomicLong();
    BiFunction<Job, WorkerPool, SolverOutcome> solve =
        (job, pool) -> {
          long[] reported = {0};
          DoubleConsumer progress =
              fraction -> {
                long gained = Math.max(0, (long) (fraction * job.samples) - reported[0]);
                reported[0] += gained;
                run.progress((double) done.addAndGet(gained) / total);
              };
          SolverOutcome outcome = job.solve(pool, progress);
          progress.accept(1);
          return outcome;
        };
    WorkerPool pool = run.pool();
    SolverOutcome[] outcomes = new SolverOutcome[order.size()];
    int shared = 0;
    for (long left = total; shared < order.size(); shared++) {
      Job job = order.get(shared);
      boolean dominant = job.samples >= SHARE_FROM && 2 * job.samples * pool.threads() > left;
      if (!dominant && 2 * job.bytes(job.holes) * pool.threads() < HeapGuard.available()) {
        break;
      }
      outcomes[shared] = solve.apply(job, pool);
      left -= job.samples;
    }
    int first = shared;
    pool.each(
        order.size() - first,
        (i, worker) -> outcomes[first + i] = solve.apply(order.get(first + i), pool.solo()));
    SolverOutcome outcome = SolverOutcome.NOTHING;
    for (SolverOutcome each : outcomes) {
      outcome = outcome.and(each);
    }
    return outcome;
  }

  private final class Job {
    final V volume;
    final RunLengthMask holes;
    final long samples;
    @Nullable ConvergenceTrace trace;

    Job(V volume, RunLengthMask holes) {
      this.volume = volume;
      this.holes = holes;
      this.samples = holes.pixels() * volume.channels();
    }

    double bytes(RunLengthMask cells) {
      return (double) cells.pixels()
          * volume.channels()
          * solver.bytesPerSample(cells.dimensions());
    }

    SolverOutcome solve(WorkerPool pool, DoubleConsumer progress) {
      HoleProblem piece = assemble(pool);
      PixelTransfer transfer = new PixelTransfer(volume, piece, pool);
      IntensityRange range = solver.isScaleFree() ? transfer.knownRange() : volume.range();
      transfer.load(range);
      if (weights != null) {
        piece.setWeights(transfer.read(weights.of(volume), 0, new IntensityRange(0, 1)));
      }
      ConvergenceTrace history = tracing ? startTrace(piece, transfer, range) : null;
      SolverOutcome outcome = solver.solve(piece, new RunContext(pool, progress, history));
      if (history != null) {
        history.finish();
        trace = history;
      }
      for (int c = 0; c < piece.channels(); c++) {
        transfer.store(c, changing(piece, c), range);
      }
      return outcome;
    }

    private HoleProblem assemble(WorkerPool pool) {
      pool.checkpoint();
      RunLengthMask cells = solver.stencil(holes.dimensions()).dilate(holes);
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
      return new HoleProblem(new SparseLattice(cells), volume.spacing(), own);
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
      Source<V> source = truth;
      float[][] values = new float[source == null ? 0 : piece.channels()][];
      for (int c = 0; source != null && c < values.length; c++) {
        values[c] = transfer.read(source.of(volume), c, range);
      }
      double gain = range.span() / volume.range().span();
      return new ConvergenceTrace(piece, values, solver.denoises(), gain, solver.measureDegree());
    }
  }
}
