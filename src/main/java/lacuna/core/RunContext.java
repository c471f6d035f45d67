package lacuna.core;

import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a long computation needs from its caller: a pool of threads, through which it can also be
 * cancelled, a receiver for its progress, and optionally a tracer that records each iteration of a
 * solver.
 */
public final class RunContext {
  /** Receives a solver's state at an iteration. */
  public interface Tracer {
    void record(int iteration, double measure, float[][] values);
  }

  private final WorkerPool pool;
  private final DoubleConsumer progress;
  private final @Nullable Tracer tracer;
  private double firstError = Double.NaN;

  public RunContext(WorkerPool pool, DoubleConsumer progress, @Nullable Tracer tracer) {
    this.pool = pool;
    this.progress = progress;
    this.tracer = tracer;
  }

  /** Returns a run that reports nothing, as for a warm start. */
  public static RunContext quiet(WorkerPool pool) {
    return new RunContext(pool, fraction -> {}, null);
  }

  public WorkerPool pool() {
    return pool;
  }

  /** Returns a run whose progress covers a span of this one's. */
  public RunContext part(double from, double to) {
    return new RunContext(pool, fraction -> progress.accept(from + fraction * (to - from)), tracer);
  }

  /** Reports the share done, from 0 to 1, and stops here if cancelled. */
  public void progress(double fraction) {
    pool.checkpoint();
    progress.accept(fraction);
  }

  /** Reports progress towards whichever comes first, the limit or the tolerance. */
  public void progress(int iteration, int limit, double error, double tolerance) {
    if (!Double.isFinite(firstError)) {
      firstError = error;
    }
    double gained = Math.log(firstError / error) / Math.log(firstError / tolerance);
    progress(Math.min(1, Math.max((double) iteration / limit, gained > 0 ? gained * gained : 0)));
  }

  /** Returns whether {@link #trace} is wanted, at iteration 0 and after each one. */
  public boolean isTracing() {
    return tracer != null;
  }

  /** Records the energy or residual and each channel's current values. */
  public void trace(int iteration, double measure, float[][] values) {
    if (tracer != null) {
      tracer.record(iteration, measure, values);
    }
  }
}
