package lacuna.solver.tv;

import static lacuna.solver.grid.CheckerboardLattice.left;
import static lacuna.solver.grid.CheckerboardLattice.load;
import static lacuna.solver.grid.CheckerboardLattice.right;
import static lacuna.solver.grid.CheckerboardLattice.store;
import static lacuna.solver.grid.ChunkProgram.ONE;
import static lacuna.solver.grid.ChunkProgram.ZERO;
import static lacuna.solver.grid.ChunkSteps.addProduct;
import static lacuna.solver.grid.ChunkSteps.addProducts;
import static lacuna.solver.grid.ChunkSteps.divide;
import static lacuna.solver.grid.ChunkSteps.sum;

import lacuna.core.WorkerPool;
import lacuna.solver.grid.CheckerboardLattice;
import lacuna.solver.grid.ChunkProgram;

/**
 * The penalty γ of each gradient in a {@link ThinHoleBregmanIteration}, and the diagonal of the
 * linear system (Getreuer, eq. 18) that follows from it. A penalty starts at 1, and is 0 where the
 * gradient involves no unknown cell. The arrays are indexed by chessboard colour, then chunk, then
 * position in the chunk.
 */
final class LocalPenalties {
  /** γ times the local gradient. */
  private static final float STRENGTH = 0.35f;

  /**
   * The share of the mean gradient that is added to the local one, so that flat regions can move.
   */
  private static final float FLOOR = 0.1f;

  /** γ for the differences along x and y, or 0 for one across the image's border. */
  final float[][][] alongX;

  final float[][][] alongY;

  /** The inverse of the diagonal, or 0 at known cells. */
  final float[][][] inverse;

  private final CheckerboardLattice board;
  private final WorkerPool pool;
  private final float[][][] spare;

  /**
   * Marks the terms.
   *
   * @param spare three fields of zeros; {@link #fit} overwrites the first two again
   */
  LocalPenalties(CheckerboardLattice board, boolean[] unknown, float[][][] spare, WorkerPool pool) {
    this.board = board;
    this.pool = pool;
    this.spare = spare;
    alongX = board.chunked();
    alongY = board.chunked();
    inverse = board.chunked();
    board.mark(spare[0], spare[1], spare[2], unknown, pool);
    for (int colour = 0; colour < 2; colour++) {
      mark(colour, spare[0], spare[1], spare[2]);
    }
    invert();
  }

  private void mark(int colour, float[][] cells, float[][] continued, float[][] unknown) {
    ChunkProgram program = new ChunkProgram(board);
    int x = program.register(alongX[colour]);
    int y = program.register(alongY[colour]);
    int free = program.register(inverse[colour]);
    int counts = program.buffer();
    int beside = program.buffer();
    program.add(load(continued, colour, x));
    program.add(board.below(cells, colour, y));
    program.add(load(unknown, colour, free));
    program.add(right(unknown, colour, beside));
    program.add(board.below(unknown, colour, counts));
    program.add(addProducts(counts, counts, x, beside, 1, free, ONE));
    program.add(divide(counts, counts, counts));
    program.add(addProduct(x, ZERO, 1, x, counts));
    program.add(addProduct(y, ZERO, 1, y, counts));
    program.run(pool);
  }

  /** Makes the diagonal from the γ of each cell's four differences. */
  private void invert() {
    ChunkProgram share = new ChunkProgram(board);
    ChunkProgram program = new ChunkProgram(board);
    int diagonal = program.buffer();
    int above = program.buffer();
    for (int colour = 0; colour < 2; colour++) {
      share.add(store(share.register(alongX[colour]), spare[0], colour));
      share.add(store(share.register(alongY[colour]), spare[1], colour));
      int free = program.register(inverse[colour]);
      program.add(left(spare[0], colour, diagonal));
      program.add(board.above(spare[1], colour, above));
      program.add(sum(diagonal, diagonal, above, program.register(alongX[colour])));
      program.add(sum(diagonal, diagonal, ZERO, program.register(alongY[colour])));
      program.add(divide(free, free, free));
      program.add(divide(free, free, diagonal));
    }
    share.run(pool);
    program.run(pool);
  }

  /**
   * Makes γ inverse to the magnitude of each term's gradient.
   *
   * @param magnitudes |∇u| at each term; it may be a spare field
   * @param mean their mean
   */
  void fit(float[][] magnitudes, float mean) {
    ChunkProgram program = new ChunkProgram(board);
    int local = program.buffer();
    for (int colour = 0; colour < 2; colour++) {
      int x = program.register(alongX[colour]);
      int y = program.register(alongY[colour]);
      program.add(load(magnitudes, colour, local));
      program.add(addProduct(local, local, FLOOR * mean, ONE, ONE));
      program.add(addProduct(local, ZERO, 1 / STRENGTH, local, ONE));
      program.add(divide(x, x, local));
      program.add(divide(y, y, local));
    }
    program.run(pool);
    invert();
  }
}
