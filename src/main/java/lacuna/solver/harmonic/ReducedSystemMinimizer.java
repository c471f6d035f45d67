package lacuna.solver.harmonic;

import static lacuna.solver.grid.CheckerboardLattice.BLACK;
import static lacuna.solver.grid.CheckerboardLattice.RED;
import static lacuna.solver.grid.CheckerboardLattice.load;
import static lacuna.solver.grid.CheckerboardLattice.store;
import static lacuna.solver.grid.ChunkProgram.ONE;
import static lacuna.solver.grid.ChunkSteps.accumulate;
import static lacuna.solver.grid.ChunkSteps.addProduct;

import java.util.Arrays;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.CheckerboardLattice;
import lacuna.solver.grid.ChunkProgram;
import lacuna.solver.linear.QuadraticMinimizer;

/**
 * Conjugate gradients on Σ |∇u|² in {@linkplain lacuna.solver.HoleDepth thin holes}, over the black
 * cells alone. Each red cell is kept at the mean of its neighbours, which halves both the steps and
 * the vectors. The preconditioner is the diagonal.
 *
 * <p>It stands beside {@link lacuna.solver.linear.PreconditionedMinimizer} because it is faster in
 * such holes, as the benchmark {@code ThinHoles} shows.
 */
final class ReducedSystemMinimizer extends QuadraticMinimizer {
  private final CheckerboardLattice board;
  private final CheckerboardLaplacian laplacian;
  private final float[] values;
  private final float[][] image;
  private final float[][] direction;

  /** The gradient and the matrix's product with the direction, both over the diagonal. */
  private final float[][] gradient;

  private final float[][] product;

  /** Each chunk's part of the latest sum. */
  private final double[] sums;

  ReducedSystemMinimizer(
      CheckerboardLattice board, CheckerboardLaplacian laplacian, float[] values, WorkerPool pool) {
    super(2 * board.pairs(), board.chunks(), pool);
    this.board = board;
    this.laplacian = laplacian;
    this.values = values;
    image = board.field();
    direction = board.field();
    float[][][] vectors = board.chunked();
    gradient = vectors[0];
    product = vectors[1];
    sums = new double[board.chunks()];
    board.split(values, image, pool);
    start();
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
    ChunkProgram black = new ChunkProgram(board);
    int z = black.register(gradient);
    laplacian.excess(black, image, BLACK, black.buffer(), z);
    laplacian.weigh(black, z, z, sums);
    begin(sum(energy), sum(black));
  }

  @Override
  protected void publish() {
    board.merge(image, values, pool);
  }

  /** Runs a program that accumulates in {@link #sums}, and returns their total. */
  private double sum(ChunkProgram program) {
    Arrays.fill(sums, 0);
    program.run(pool);
    return WorkerPool.sumInOrder(sums);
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
  protected double descend(float alpha) {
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
    return sum(program);
  }
}
