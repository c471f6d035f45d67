package lacuna.solver.grid;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import lacuna.core.RunLengthMask;
import lacuna.solver.grid.ChunkProgram.Step;

/**
 * Has the JIT compile some steps of a {@link ChunkProgram} while a run is still being set up. That
 * saves an eighth of the first {@code tv} fill of a large image.
 *
 * <p>HotSpot compiles a method that is first called on long arrays twice: once to leave the running
 * loop, and once more for later calls. All threads run slow code meanwhile. Many calls, most with
 * nothing to do, take a few milliseconds and bring on the second compilation alone.
 */
public final class StepWarmUp {
  /** The registers that the steps may name. */
  public static final int REGISTERS = 6;

  private static final int CALLS = 5000;

  /** One call in so many has work: few enough that HotSpot counts calls before it does loops. */
  private static final int PERIOD = 50;

  /**
   * Holes repay it from so many pixels on. They are likely to be thin if their runs are on average
   * shorter than the second.
   */
  private static final int FEWEST_PIXELS = 20_000;

  private static final int LONGEST_RUNS = 32;

  private final AtomicBoolean done = new AtomicBoolean();

  /** Returns true for the first holes that are large, and likely to be thin, and never again. */
  public boolean isDueFor(RunLengthMask holes) {
    boolean shortRuns = holes.pixels() < (long) LONGEST_RUNS * holes.count();
    return holes.dimensions() == 2
        && shortRuns
        && holes.pixels() >= FEWEST_PIXELS
        && !done.getAndSet(true);
  }

  /** Calls some steps, and the general ones, on the first chunk of registers of zeros. */
  public static void run(Step... own) {
    int[] scattered = new int[CHUNK + 2];
    int[] adjacent = new int[CHUNK + 2];
    for (int i = 0; i < adjacent.length; i++) {
      adjacent[i] = i;
    }
    float[] field = new float[adjacent.length];
    Step[] steps = Arrays.copyOf(own, own.length + 4);
    steps[own.length] = new TableGather(scattered, CHUNK).load(field, 0);
    steps[own.length + 1] = new TableGather(adjacent, CHUNK).load(field, 0);
    steps[own.length + 2] = ChunkSteps.addProducts(0, 1, 2, 3, 1, 4, 5);
    steps[own.length + 3] = ChunkSteps.divide(0, 1, 2);
    float[][] registers = new float[REGISTERS][CHUNK];
    for (int call = 0; call < CALLS; call++) {
      for (Step step : steps) {
        step.run(registers, 0, call % PERIOD == 0 ? CHUNK : 0);
      }
    }
  }
}
