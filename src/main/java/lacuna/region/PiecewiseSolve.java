package lacuna.region;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import lacuna.core.HeapGuard;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import org.jspecify.annotations.Nullable;

/**
 * Cuts volumes into pieces, runs a solver on each, and writes the results back.
 *
 * <p>Small pieces go to a thread each; a large one gets all threads. How pieces are cut never
 * depends on the threads, and so neither does the result.
 */
public final class PiecewiseSolve {
  /** Below this many samples, a piece's steps are too short to share between threads. */
  private static final long SHARE_FROM = 20_000;

  private final InpaintingSolver solver;
  private final RunContext run;
  private final List<SinglePieceSolve> jobs = new ArrayList<>();

  public PiecewiseSolve(InpaintingSolver solver, RunContext run) {
    this.solver = solver;
    this.run = run;
  }

  /** Solves one volume. */
  public static SolverOutcome solve(MaskedVolume volume, InpaintingSolver solver, RunContext run) {
    PiecewiseSolve pieces = new PiecewiseSolve(solver, run);
    pieces.add(volume, null, false, null);
    return pieces.solve();
  }

  /**
   * Adds a volume's pieces.
   *
   * @param lambda gives a thread access to a λ for each pixel, if there is one
   * @param traced whether to record each piece's convergence
   * @param truth gives a thread access to the true pixels, if the record should have the error
   */
  public void add(
      MaskedVolume volume,
      @Nullable Supplier<MaskedVolume.Access> lambda,
      boolean traced,
      @Nullable Supplier<MaskedVolume.Access> truth) {
    solver.anticipate(volume.wanted(0));
    List<RunLengthMask> pieces =
        solver.denoises()
            ? Collections.singletonList(RunLengthMask.all(volume.size()))
            : HolePartitioner.cut(volume, solver.stencil(volume.size().length), run.pool());
    for (RunLengthMask holes : pieces) {
      jobs.add(new SinglePieceSolve(solver, volume, holes, lambda, traced, truth));
    }
  }

  /** Returns the traces, after {@link #solve}. */
  public List<ConvergenceTrace> traces() {
    List<ConvergenceTrace> traces = new ArrayList<>();
    for (SinglePieceSolve job : jobs) {
      if (job.trace != null) {
        traces.add(job.trace);
      }
    }
    return traces;
  }

  private long samples() {
    long total = 0;
    for (SinglePieceSolve job : jobs) {
      total += job.samples;
    }
    return total;
  }

  public SolverOutcome solve() {
    List<SinglePieceSolve> order = new ArrayList<>(jobs);
    order.sort((a, b) -> Long.compare(b.samples, a.samples));
    long total = samples();
    AtomicLong done = new AtomicLong();
    BiFunction<SinglePieceSolve, WorkerPool, SolverOutcome> solve =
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
      SinglePieceSolve job = order.get(shared);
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
}
