package lacuna.solver.harmonic;

import static lacuna.solver.grid.CheckerboardLattice.BLACK;
import static lacuna.solver.grid.CheckerboardLattice.RED;
import static lacuna.solver.grid.CheckerboardLattice.load;
import static lacuna.solver.grid.CheckerboardLattice.store;
import static lacuna.solver.grid.ChunkProgram.ONE;
import static lacuna.solver.grid.ChunkSteps.accumulate;
import static lacuna.solver.grid.ChunkSteps.addProduct;

import java.util.Arrays;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.SolverOutcome;
import lacuna.solver.grid.CheckerboardLattice;
import lacuna.solver.grid.ChunkProgram;
import lacuna.solver.linear.QuadraticMinimizer;

/**
 * Conjugate gradients on Σ |∇u|² in {@linkplain lacuna.solver.HoleDepth thin holes}, over the black
 * cells alone. Each red cell is kept at the mean of its neighbours, which halves both the steps and
 * the vectors. The preconditioner is the diagonal.
 */
final class ReducedSystemMinimizer extends QuadraticMinimizer {
  private final CheckerboardLattice board;
  private final CheckerboardLaplacian laplacian;
  private final WorkerPool pool;
  private final boolean traced;
  private final float[] values;
  private final float[][] image;
  private final float[][] direction;

  /** The gradient and the matrix's product with the direction, both over the diagonal. */
  private final float[][] gradient;

  private final float[][] product;

  /** Each chunk's part of the latest sum, and the direction's mean square there. */
  private final double[] sums;

  private final double[] lengths;

  private ReducedSystemMinimizer(
      CheckerboardLattice board, CheckerboardLaplacian laplacian, float[] values, RunContext run) {
    this.board = board;
    this.laplacian = laplacian;
    this.values = values;
    pool = run.pool();
    traced = run.isTracing();
    image = board.field();
    direction = board.field();
    float[][][] vectors = board.chunked();
    gradient = vectors[0];
    product = vectors[1];
    sums = new double[board.chunks()];
    lengths = new double[board.chunks()];
    board.split(values, image, pool);
    start();
  }

  /** Improves a piece's values. */
  static SolverOutcome solve(HoleProblem piece, int limit, double tolerance, RunContext run) {
    CheckerboardLattice board = new CheckerboardLattice(piece.lattice(), run.pool());
    CheckerboardLaplacian laplacian =
        new CheckerboardLaplacian(board, piece.unknown(0), run.pool());
    ReducedSystemMinimizer[] channels = new ReducedSystemMinimizer[piece.channels()];
    for (int c = 0; c < channels.length; c++) {
      channels[c] = new ReducedSystemMinimizer(board, laplacian, piece.values()[c], run);
    }
    SolverOutcome outcome = minimise(channels, piece.values(), limit, tolerance, run);
    for (ReducedSystemMinimizer channel : channels) {
      channel.publish();
    }
    return outcome;
  }

  private void start() {
    ChunkProgram red = new ChunkProgram(board);
    int u = red.buffer();
    int excess = red.buffer();
    laplacian.excess(red, image, RED, u, excess);
    red.add(addProduct(u, u, -1, excess, ONE));
    red.add(store(u, image, RED));
    red.run(pool);
    ChunkProgram energy = new ChunkProgram(board);
    laplacian.energy(energy, image, sums);
    begin(sum(energy), 2 * board.pairs());
    ChunkProgram black = new ChunkProgram(board);
    int z = black.register(gradient);
    laplacian.excess(black, image, BLACK, black.buffer(), z);
    laplacian.weigh(black, z, z, sums);
    gradientSquared = sum(black);
    if (traced) {
      publish();
    }
  }

  private void publish() {
    board.merge(image, values, pool);
  }

  /** Runs a program that accumulates in {@link #sums}, and returns their total. */
  private double sum(ChunkProgram program) {
    Arrays.fill(sums, 0);
    program.run(pool);
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    return total;
  }

  @Override
  protected double precondition() {
    return gradientSquared;
  }

  @Override
  public void updateDirection(float beta) {
    ChunkProgram black = new ChunkProgram(board);
    int p = black.buffer();
    black.add(load(direction, BLACK, p));
    black.add(addProduct(p, black.register(gradient), beta, p, ONE));
    black.add(store(p, direction, BLACK));
    Arrays.fill(lengths, 0);
    black.add(accumulate(p, p, lengths));
    black.run(pool);
    for (int chunk = 0; chunk < lengths.length; chunk++) {
      // A chunk has twice the cells of a plain one, and all movement may lie in one half.
      lengths[chunk] *= 2.0 / board.length(chunk);
    }
    ChunkProgram red = new ChunkProgram(board);
    int mean = red.buffer();
    laplacian.mean(red, direction, RED, mean);
    red.add(store(mean, direction, RED));
    red.run(pool);
  }

  @Override
  public double multiplyDirection() {
    ChunkProgram black = new ChunkProgram(board);
    int p = black.buffer();
    int q = black.register(product);
    black.add(load(direction, BLACK, p));
    laplacian.mean(black, direction, BLACK, q);
    black.add(addProduct(q, p, -1, q, ONE));
    laplacian.weigh(black, p, q, sums);
    return sum(black);
  }

  @Override
  public void advance(float alpha) {
    ChunkProgram program = new ChunkProgram(board);
    int u = program.buffer();
    int p = program.buffer();
    for (int colour = 0; colour < 2; colour++) {
      program.add(load(image, colour, u));
      program.add(load(direction, colour, p));
      program.add(addProduct(u, u, -alpha, p, ONE));
      program.add(store(u, image, colour));
    }
    int z = program.register(gradient);
    program.add(addProduct(z, z, -alpha, program.register(product), ONE));
    laplacian.weigh(program, z, z, sums);
    gradientSquared = sum(program);
    record(alpha, slope, lengths);
    if (traced) {
      publish();
    }
  }
}
