package lacuna.solver.tv;

import static lacuna.solver.grid.CheckerboardLattice.BLACK;
import static lacuna.solver.grid.CheckerboardLattice.RED;
import static lacuna.solver.grid.CheckerboardLattice.left;
import static lacuna.solver.grid.CheckerboardLattice.load;
import static lacuna.solver.grid.CheckerboardLattice.right;
import static lacuna.solver.grid.CheckerboardLattice.store;
import static lacuna.solver.grid.ChunkProgram.ONE;
import static lacuna.solver.grid.ChunkSteps.accumulate;
import static lacuna.solver.grid.ChunkSteps.addProducts;
import static lacuna.solver.grid.ChunkSteps.clear;

import java.util.Arrays;
import lacuna.core.HeapGuard;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.grid.CheckerboardLattice;
import lacuna.solver.grid.ChunkProgram;
import lacuna.solver.linear.RowInterpolation;

/**
 * Split Bregman in {@linkplain lacuna.solver.HoleDepth thin holes} with pinned known pixels. Each
 * term has its own γ ({@link LocalPenalties}), so that faint noise and strong edges converge
 * together.
 *
 * <p>The state is z = γ (b + d) and the factor t with t z = γ (d − b), which is all that the sweep
 * on eq. 18 needs. Shrinkage (eq. 16) is then t = 1 − 2 / max(1, |z|), and the Bregman update (eq.
 * 19) adds γ (∇u − d) to z. Where a gradient involves no unknown cell, γ is 0 and so z stays 0.
 *
 * <p>A step visits each colour once. Red cells shrink and then relax. Black cells relax, and at
 * once shrink for the next step, while their neighbours are at hand.
 *
 * <p>It stands beside {@link MultigridBregmanIteration} because it is faster in such holes, as the
 * benchmark {@code ThinHoles} shows.
 */
final class ThinHoleBregmanIteration implements BregmanIteration {
  /** See {@link DualityGap}. */
  private static final double SHARE = 0.1;

  /**
   * The over-relaxation in the first steps, and after them. The larger is faster, but leaves a
   * small oscillation that a tight tolerance would never get past.
   */
  private static final float EARLY = 1.6f;

  private static final float LATE = 1.4f;
  private static final int EARLY_STEPS = 64;

  /** The over-relaxation of the sweeps that make the start. Split Bregman's own allow none. */
  private static final float SMOOTHING = 1.4f;

  private static final int MOST_SMOOTHING = 12;

  private final HoleProblem piece;
  private final CheckerboardLattice board;
  private final WorkerPool pool;
  private final LocalPenalties penalties;
  private final Channel[] channels;

  /** t, by colour and chunk. */
  private final float[][][] factors;

  private final ChunkProgram[] visits = new ChunkProgram[2];
  private float relaxation;
  private int steps;

  /** Each chunk's squared residual in the last measured step, in the sweep's metric. */
  private final double[] imbalances;

  private boolean fitted;

  /** Whether the black cells have shrunk for the next step. */
  private boolean ahead;

  /** One channel's state. */
  private final class Channel {
    final float[][] image = board.field();

    /** What each cell adds to the residual of the cell to its right, and of that below. */
    final float[][] rightwards = board.field();

    final float[][] downwards = board.field();

    /** z, by colour and chunk. */
    final float[][][] alongX = board.chunked();

    final float[][][] alongY = board.chunked();
  }

  /** Starts on a piece whose holes have a given mean depth. */
  ThinHoleBregmanIteration(HoleProblem piece, double depth, WorkerPool pool) {
    this.piece = piece;
    this.pool = pool;
    board = new CheckerboardLattice(piece.lattice(), pool);
    HeapGuard.require(2.0 * Float.BYTES * board.pairs() * (5 * piece.channels() + 4));
    RowInterpolation.span(piece, pool);
    channels = new Channel[piece.channels()];
    pool.each(channels.length, (c, worker) -> channels[c] = new Channel());
    float[][][] spare = {channels[0].rightwards, channels[0].downwards, channels[0].image};
    penalties = new LocalPenalties(board, piece.unknown(0), spare, pool);
    for (int c = 0; c < channels.length; c++) {
      board.split(piece.values()[c], channels[c].image, pool);
    }
    factors = board.chunked();
    imbalances = new double[board.chunks()];
    smooth((int) Math.min(MOST_SMOOTHING, 1.5 * depth * depth));
  }

  /** With z = 0 and γ = 1, a sweep relaxes Laplace's equation. */
  private void smooth(int sweeps) {
    new Visit(BLACK).emit().run(pool);
    ChunkProgram first = new Visit(RED).relax(SMOOTHING, false).emit();
    ChunkProgram second = new Visit(BLACK).relax(SMOOTHING, false).emit();
    for (int sweep = 0; sweep < sweeps; sweep++) {
      first.run(pool);
      second.run(pool);
    }
  }

  @Override
  public void publish() {
    for (int c = 0; c < channels.length; c++) {
      board.merge(channels[c].image, piece.values()[c], pool);
    }
  }

  @Override
  public void adapt(DualityGap gap) {
    if (!fitted) {
      fitted = true;
      penalties.fit(channels[0].rightwards, (float) (gap.variation / gap.terms));
    }
  }

  /**
   * The gap closes about as the cube of the iterations at first, and then as their square.
   * Measuring it costs as much as three, so this aims a little beyond the tolerance.
   */
  @Override
  public int stepsBeforeCheck(int iteration, double excess) {
    double factor = Math.pow(excess / 0.9, excess > 10 ? 0.34 : 0.45);
    return (int) Math.max(2, Math.ceil(iteration * Math.min(2.5, factor - 1)));
  }

  @Override
  public void step(boolean measured) {
    if (steps == 0 || steps == EARLY_STEPS) {
      relaxation = steps == 0 ? EARLY : LATE;
      visits[RED] = new Visit(RED).shrink().relax(1, false).emit();
      visits[BLACK] = new Visit(BLACK).relax(1, false).shrink().emit();
    }
    steps++;
    if (!ahead) {
      new Visit(BLACK).shrink().emit().run(pool);
    }
    ahead = !measured;
    if (measured) {
      Arrays.fill(imbalances, 0);
      new Visit(RED).shrink().relax(1, true).emit().run(pool);
      new Visit(BLACK).relax(1, true).program.run(pool);
    } else {
      visits[RED].run(pool);
      visits[BLACK].run(pool);
    }
  }

  @Override
  public DualityGap gap() {
    DualityGap[] parts = new DualityGap[2 * board.chunks()];
    for (int colour = 0; colour < 2; colour++) {
      DualityGap[] own = new DualityGap[board.chunks()];
      new Visit(colour).measure(own).run(pool);
      System.arraycopy(own, 0, parts, colour * own.length, own.length);
    }
    DualityGap gap = DualityGap.sum(parts, SHARE);
    for (double imbalance : imbalances) {
      gap.imbalance += imbalance;
    }
    return gap;
  }

  /** Puts together the work on one colour, which starts by loading u. Its fields are registers. */
  private final class Visit {
    final ChunkProgram program = new ChunkProgram(board);
    private final int colour;
    private final int gammaX;
    private final int gammaY;
    private final int factor;
    private final int first = program.buffer();
    private final int second = program.buffer();

    /** For each channel: u, u to the right and below, and z. */
    private final int[] own = new int[channels.length];

    private final int[] right = new int[channels.length];
    private final int[] below = new int[channels.length];
    private final int[] alongX = new int[channels.length];
    private final int[] alongY = new int[channels.length];

    Visit(int colour) {
      this.colour = colour;
      gammaX = program.register(penalties.alongX[colour]);
      gammaY = program.register(penalties.alongY[colour]);
      factor = program.register(factors[colour]);
      for (int c = 0; c < channels.length; c++) {
        own[c] = program.buffer();
        right[c] = program.buffer();
        below[c] = program.buffer();
        alongX[c] = program.register(channels[c].alongX[colour]);
        alongY[c] = program.register(channels[c].alongY[colour]);
        program.add(load(channels[c].image, colour, own[c]));
        program.add(right(channels[c].image, colour, right[c]));
        program.add(board.below(channels[c].image, colour, below[c]));
      }
    }

    /** The d subproblem and the Bregman update (eqs. 16 and 19). */
    Visit shrink() {
      program.add(clear(first));
      for (int c = 0; c < channels.length; c++) {
        advance(c, alongX[c], alongY[c], relaxation);
      }
      program.add(ThinHoleBregmanSteps.reflect(first, factor));
      return this;
    }

    /** Adds a channel's gradient to a vector, and the squared norm of that to the first buffer. */
    private void advance(int c, int x, int y, float multiple) {
      program.add(
          ThinHoleBregmanSteps.advance(x, factor, gammaX, right[c], own[c], first, multiple));
      program.add(
          ThinHoleBregmanSteps.advance(y, factor, gammaY, below[c], own[c], first, multiple));
    }

    /** The u subproblem: a multiple of a Gauss–Seidel step on eq. 18. */
    Visit relax(float multiple, boolean measured) {
      int inverse = program.register(penalties.inverse[colour]);
      int[] fluxes = {first, second, program.buffer(), program.buffer()};
      for (int c = 0; c < channels.length; c++) {
        program.add(left(channels[c].rightwards, colour, first));
        program.add(board.above(channels[c].downwards, colour, second));
        flux(c, fluxes[2], fluxes[3]);
        program.add(ThinHoleBregmanSteps.relax(own[c], fluxes, inverse, multiple));
        program.add(store(own[c], channels[c].image, colour));
        if (measured) {
          program.add(accumulate(first, ONE, imbalances));
        }
      }
      return this;
    }

    private void flux(int c, int x, int y) {
      program.add(ThinHoleBregmanSteps.flux(x, alongX[c], factor, gammaX, right[c], own[c]));
      program.add(ThinHoleBregmanSteps.flux(y, alongY[c], factor, gammaY, below[c], own[c]));
    }

    /** Ends by handing the fluxes on to the cells of the other colour. */
    ChunkProgram emit() {
      for (int c = 0; c < channels.length; c++) {
        flux(c, first, second);
        program.add(store(first, channels[c].rightwards, colour));
        program.add(store(second, channels[c].downwards, colour));
      }
      return program;
    }

    /** Ends by summing each chunk's terms. */
    ChunkProgram measure(DualityGap[] parts) {
      int x = program.buffer();
      int y = program.buffer();
      program.add(clear(first));
      program.add(clear(second));
      for (int c = 0; c < channels.length; c++) {
        program.add(clear(x));
        program.add(clear(y));
        advance(c, x, y, 1);
        program.add(addProducts(second, second, x, alongX[c], 1, y, alongY[c]));
      }
      program.add(ThinHoleBregmanSteps.total(gammaX, gammaY, factor, first, second, parts));
      if (!fitted) {
        // The first step makes this field anew, so it can carry the magnitudes to the fit of γ.
        program.add(store(first, channels[0].rightwards, colour));
      }
      return program;
    }
  }
}
