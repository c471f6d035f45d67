package lacuna.solver.grid;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;

/**
 * A list of simple loops that are run one after the other on each chunk of a {@link
 * CheckerboardLattice}. The loops name their arrays by number, like the registers of a processor. A
 * <em>register</em> is an array of a chunk's length: either a scratch buffer, or the current chunk
 * of a field.
 *
 * <p>All loops are called from one place, so the JIT compiles each once. Called directly, each
 * would be vectorised anew within every caller, which takes longer than most fills do.
 */
public final class ChunkProgram implements WorkerPool.Task {
  /** The registers that hold 0 and 1 throughout. They must not be written. */
  public static final int ZERO = 0;

  public static final int ONE = 1;

  private static final float[] ZEROS = new float[CHUNK];
  private static final float[] ONES = new float[CHUNK];

  static {
    Arrays.fill(ONES, 1);
  }

  /**
   * One loop over the first {@code n} elements of some registers. A step for a {@link StepWarmUp}
   * returns before its loop if there are none, so that the JIT takes the loop to be always long.
   */
  public interface Step {
    void run(float[][] registers, int chunk, int n);
  }

  private final CheckerboardLattice lattice;
  private final List<Step> steps = new ArrayList<>();

  /** What each register after the constant ones stands for. A buffer has no chunks. */
  private final List<float[][]> fields = new ArrayList<>();

  public ChunkProgram(CheckerboardLattice lattice) {
    this.lattice = lattice;
  }

  /** Returns a new register for a scratch buffer, which starts with arbitrary values. */
  public int buffer() {
    return register(new float[0][]);
  }

  /** Returns a new register for a field that has an array for each chunk. */
  public int register(float[][] chunks) {
    fields.add(chunks);
    return ONE + fields.size();
  }

  public void add(Step step) {
    steps.add(step);
  }

  /** Runs the program on all chunks. */
  public void run(WorkerPool pool) {
    pool.sweep(lattice, this);
  }

  @Override
  public void run(int chunk, WorkerBuffers worker) {
    float[][] registers = new float[ONE + 1 + fields.size()][];
    registers[ZERO] = ZEROS;
    registers[ONE] = ONES;
    for (int k = 0, buffers = 0; k != fields.size(); k++) {
      float[][] field = fields.get(k);
      registers[ONE + 1 + k] = field.length == 0 ? worker.buffer(buffers++) : field[chunk];
    }
    int n = lattice.length(chunk);
    for (int k = 0; k != steps.size(); k++) {
      steps.get(k).run(registers, chunk, n);
    }
  }
}
