package lacuna.solver.harmonic;

import static lacuna.solver.grid.CheckerboardLattice.BLACK;
import static lacuna.solver.grid.CheckerboardLattice.left;
import static lacuna.solver.grid.CheckerboardLattice.load;
import static lacuna.solver.grid.CheckerboardLattice.right;
import static lacuna.solver.grid.ChunkProgram.ONE;
import static lacuna.solver.grid.ChunkProgram.ZERO;
import static lacuna.solver.grid.ChunkSteps.accumulate;
import static lacuna.solver.grid.ChunkSteps.addProduct;
import static lacuna.solver.grid.ChunkSteps.addProducts;
import static lacuna.solver.grid.ChunkSteps.divide;
import static lacuna.solver.grid.ChunkSteps.sum;

import lacuna.core.WorkerPool;
import lacuna.solver.grid.CheckerboardLattice;
import lacuna.solver.grid.ChunkProgram;

/**
 * The Laplacian at the unknown cells of a {@link CheckerboardLattice}. Its methods add steps to a
 * program, and their whole numbers other than colours are registers.
 */
final class CheckerboardLaplacian {
  private final CheckerboardLattice board;

  /** 1 at all cells, at those with a neighbour to the right, and at the unknown ones. */
  private final float[][] cells;

  private final float[][] continued;
  private final float[][] unknown;

  /** One over the number of neighbours, or 0 at known cells, by colour and chunk. */
  private final float[][][] inverse;

  CheckerboardLaplacian(CheckerboardLattice board, boolean[] flags, WorkerPool pool) {
    this.board = board;
    cells = board.field();
    continued = board.field();
    unknown = board.field();
    inverse = board.chunked();
    board.mark(cells, continued, unknown, flags, pool);
    ChunkProgram program = new ChunkProgram(board);
    int count = program.buffer();
    for (int colour = 0; colour < 2; colour++) {
      int share = program.register(inverse[colour]);
      sumAround(program, cells, colour, count);
      program.add(load(unknown, colour, share));
      program.add(divide(share, share, count));
    }
    program.run(pool);
  }

  private void sumAround(ChunkProgram program, float[][] field, int colour, int total) {
    int before = program.buffer();
    int after = program.buffer();
    int hasBefore = program.buffer();
    int hasAfter = program.buffer();
    program.add(left(field, colour, before));
    program.add(left(continued, colour, hasBefore));
    program.add(right(field, colour, after));
    program.add(load(continued, colour, hasAfter));
    program.add(addProducts(total, ZERO, before, hasBefore, 1, after, hasAfter));
    program.add(board.above(field, colour, before));
    program.add(board.below(field, colour, after));
    program.add(sum(total, total, before, after));
  }

  /** Finds the mean of a field over each unknown cell's neighbours, and 0 at known cells. */
  void mean(ChunkProgram program, float[][] field, int colour, int target) {
    sumAround(program, field, colour, target);
    program.add(addProduct(target, ZERO, 1, target, program.register(inverse[colour])));
  }

  /** Loads a field, and finds how far it exceeds that mean at unknown cells. */
  void excess(ChunkProgram program, float[][] field, int colour, int own, int target) {
    int free = program.buffer();
    mean(program, field, colour, target);
    program.add(load(field, colour, own));
    program.add(load(unknown, colour, free));
    program.add(addProducts(target, ZERO, free, own, -1, target, ONE));
  }

  /** Accumulates a b times the diagonal over the black cells, where b is 0 at the known ones. */
  void weigh(ChunkProgram program, int a, int b, double[] totals) {
    int weighted = program.buffer();
    program.add(divide(weighted, b, program.register(inverse[BLACK])));
    program.add(accumulate(a, weighted, totals));
  }

  /** Accumulates the squared differences that involve an unknown cell. */
  void energy(ChunkProgram program, float[][] field, double[] totals) {
    int own = program.buffer();
    int free = program.buffer();
    int step = program.buffer();
    int counts = program.buffer();
    int exists = program.buffer();
    for (int colour = 0; colour < 2; colour++) {
      program.add(load(field, colour, own));
      program.add(load(unknown, colour, free));
      for (boolean alongX : new boolean[] {true, false}) {
        program.add(alongX ? right(field, colour, step) : board.below(field, colour, step));
        program.add(alongX ? right(unknown, colour, counts) : board.below(unknown, colour, counts));
        program.add(alongX ? load(continued, colour, exists) : board.below(cells, colour, exists));
        program.add(addProducts(counts, ZERO, counts, exists, 1, free, exists));
        program.add(divide(counts, counts, counts));
        program.add(addProducts(step, ZERO, counts, step, -1, counts, own));
        program.add(accumulate(step, step, totals));
      }
    }
  }
}
