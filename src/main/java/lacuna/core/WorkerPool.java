package lacuna.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads on which one computation runs. The calling thread is one of them. The others start
 * when they are first needed, and end on {@link #close()}. Only one thread at a time may give work
 * to a pool.
 *
 * <p>One step of a solver may last only tens of microseconds, which is less than a standard
 * executor takes to wake a thread. So an idle thread busy-waits briefly before it sleeps.
 */
public final class WorkerPool implements AutoCloseable {
  private static final long BUSY_NANOS = 5_000;
  private static final long SPIN_NANOS = 200_000;
  private static final long NAP_NANOS = 50_000;

  /** A sweep over fewer chunks is done before another thread could join in. */
  private static final int FEWEST_SHARED = 6;

  /** Work on one of many items, each of which can go to any thread. */
  public interface Task {
    void run(int index, WorkerBuffers worker);
  }

  /** Work that yields one term of a sum. */
  public interface Term {
    double of(int index, WorkerBuffers worker);
  }

  private final int threads;
  private final BooleanSupplier cancelled;
  private final WorkerBuffers own = new WorkerBuffers();
  private final List<Thread> members = new ArrayList<>();
  private final AtomicInteger sleepers = new AtomicInteger();
  private volatile @Nullable Job job;
  private volatile boolean closed;

  public WorkerPool(int threads, BooleanSupplier cancelled) {
    this.threads = threads;
    this.cancelled = cancelled;
  }

  /** Returns a pool of the calling thread alone, for use inside one of this pool's tasks. */
  public WorkerPool solo() {
    return new WorkerPool(1, cancelled);
  }

  public int threads() {
    return threads;
  }

  /** Throws {@link CancellationException} if the run has been cancelled. */
  public void checkpoint() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("Inpainting was cancelled.");
    }
  }

  /** Runs a long task for each index below {@code count}, and waits for them all. */
  public void each(int count, Task task) {
    run(new Job(count, 1, 1, task));
  }

  /**
   * Runs a short task for each chunk of a field, and waits for them all. Each thread begins with
   * the same share every time, so that its chunks stay in its core's cache.
   */
  public void sweep(ChunkedField field, Task task) {
    int count = field.chunks();
    int grain = count < FEWEST_SHARED ? FEWEST_SHARED : Math.min(32, 1 + count / (64 * threads));
    run(new Job(count, grain, threads, task));
  }

  /** Sums a term over the chunks of a field, in an order that does not depend on the threads. */
  public double sum(ChunkedField field, Term term) {
    double[] terms = new double[field.chunks()];
    sweep(field, (chunk, worker) -> terms[chunk] = term.of(chunk, worker));
    return sumInOrder(terms);
  }

  /** Adds up the chunks' terms from the first to the last, so that a result can be repeated. */
  public static double sumInOrder(double[] terms) {
    double sum = 0;
    for (double value : terms) {
      sum += value;
    }
    return sum;
  }

  private void run(Job next) {
    if (threads > 1 && next.grabs > 1) {
      while (members.size() < Math.min(threads, next.grabs) - 1) {
        int number = members.size() + 1;
        Thread member = new Thread(() -> serve(number), "Lacuna worker " + number);
        member.setDaemon(true);
        members.add(member);
        member.start();
      }
      job = next;
      for (int k = 0; sleepers.get() > 0 && k < members.size(); k++) {
        LockSupport.unpark(members.get(k));
      }
    }
    next.work(0, own);
    long since = System.nanoTime();
    while (next.finished.get() < next.grabs) {
      if (!spin(since)) {
        LockSupport.parkNanos(NAP_NANOS);
      }
    }
    job = null;
    Throwable failure = next.failure;
    if (failure instanceof Error) {
      throw (Error) failure;
    }
    if (failure != null) {
      throw (RuntimeException) failure;
    }
  }

  private void serve(int number) {
    WorkerBuffers worker = new WorkerBuffers();
    long since = System.nanoTime();
    while (!closed) {
      if (help(number, worker)) {
        since = System.nanoTime();
      } else if (!spin(since)) {
        sleepers.incrementAndGet();
        // A job that came before the count rose woke nobody.
        Job current = job;
        if (current == null || !current.open) {
          LockSupport.park(this);
        }
        sleepers.decrementAndGet();
      }
    }
  }

  private boolean help(int number, WorkerBuffers worker) {
    Job current = job;
    return current != null && current.open && current.work(number, worker);
  }

  @SuppressWarnings("ThreadPriorityCheck") // Yielding lends the core to the JIT compiler.
  private static boolean spin(long since) {
    long waited = System.nanoTime() - since;
    if (waited > BUSY_NANOS) {
      Thread.yield();
    }
    return waited < SPIN_NANOS;
  }

  @Override
  public void close() {
    closed = true;
    boolean interrupted = false;
    for (Thread member : members) {
      LockSupport.unpark(member);
      while (member.isAlive()) {
        try {
          member.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Items in grabs of a few, and those in lanes. A thread empties its own lane, then the others.
   */
  private final class Job {
    /** The lanes' counters lie this far apart, each in a cache line without the header. */
    private static final int PADDING = 32;

    final int grabs;
    final AtomicInteger finished = new AtomicInteger();
    volatile boolean open = true;
    volatile @Nullable Throwable failure;
    private final int count;
    private final int grain;
    private final int lanes;
    private final AtomicIntegerArray taken;
    private final Task task;

    Job(int count, int grain, int lanes, Task task) {
      this.count = count;
      this.grain = grain;
      this.task = task;
      this.grabs = (count + grain - 1) / grain;
      this.lanes = Math.max(1, Math.min(lanes, grabs));
      taken = new AtomicIntegerArray(this.lanes > 1 ? (this.lanes + 1) * PADDING : 1);
    }

    /** Takes items until none is left; returns whether there were any. */
    boolean work(int thread, WorkerBuffers worker) {
      int done = 0;
      for (int step = 0; step < lanes; step++) {
        int lane = (thread + step) % lanes;
        int first = (int) ((long) grabs * lane / lanes);
        int end = (int) (grabs * (lane + 1L) / lanes);
        int counter = lanes > 1 ? (lane + 1) * PADDING : 0;
        for (int k = taken.getAndIncrement(counter);
            first + k < end;
            k = taken.getAndIncrement(counter)) {
          run(first + k, worker);
          done++;
        }
      }
      open = false;
      finished.addAndGet(done);
      return done > 0;
    }

    private void run(int grab, WorkerBuffers worker) {
      try {
        if (failure == null) {
          checkpoint();
          for (int i = grab * grain, end = Math.min(count, i + grain); i != end; i++) {
            task.run(i, worker);
          }
        }
      } catch (RuntimeException | Error e) {
        failure = e;
      }
    }
  }
}
