package lacuna.solver.iterate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.grid.SparseLattice;
import lacuna.testing.ReferenceProblem;

/**
 * The {@link ReferenceProblem} image in plain arrays, on which a transcription of a paper's
 * equations is compared with the tuned solver. Each channel has holes of its own.
 */
public final class ReferenceArrays {
  public static final double LIFT = 0.01;

  public final int channels;
  public final int axes;
  public final double[] spacing;
  public final double lambda;

  /** All positions in raster order. */
  public final List<int[]> points = new ArrayList<>();

  private final int[] size;
  private double[][] values;

  /** Creates a grid with a spacing for each of 2 or 3 axes. A λ of 0 pins the known pixels. */
  public ReferenceArrays(int channels, double lambda, double... spacing) {
    this.channels = channels;
    this.lambda = lambda;
    this.spacing = spacing;
    axes = spacing.length;
    size = Arrays.copyOf(new int[] {ReferenceProblem.WIDTH, ReferenceProblem.HEIGHT, 3}, axes);
    for (int i = 0; i < size[0] * size[1] * (axes > 2 ? 3 : 1); i++) {
      points.add(new int[] {i % size[0], i / size[0] % size[1], i / (size[0] * size[1])});
    }
    values = new double[channels][points.size()];
    for (int c = 0; c < channels; c++) {
      for (int[] p : points) {
        set(c, p, observed(c, p));
      }
    }
  }

  public static double observed(int c, int[] p) {
    return ReferenceProblem.observed(p[0], p[1], c, p[2]);
  }

  /** Leaves the lower rows intact but for a corner, so that a piece is not the whole grid. */
  public static boolean isUnknown(int c, int[] p) {
    return p[1] < 14 ? ReferenceProblem.isUnknown(p[0] + c, p[1], p[2]) : p[0] > 21 && p[1] > 17;
  }

  public boolean isFree(int c, int[] p) {
    return lambda > 0 || isUnknown(c, p);
  }

  public double lambdaAt(int c, int[] p) {
    return isUnknown(c, p) ? 0 : lambda;
  }

  /** Returns a position some steps along an axis, held at the border. */
  public int[] move(int[] p, int axis, int steps) {
    int[] q = p.clone();
    q[axis] = Math.max(0, Math.min(size[axis] - 1, p[axis] + steps));
    return q;
  }

  public int index(int[] p) {
    return p[0] + size[0] * (p[1] + size[1] * p[2]);
  }

  public double at(int c, int[] p) {
    return values[c][index(p)];
  }

  /** Returns the value at an offset in the plane. */
  public double at(int c, int[] p, int dx, int dy) {
    return at(c, move(move(p, 0, dx), 1, dy));
  }

  public void set(int c, int[] p, double value) {
    values[c][index(p)] = value;
  }

  /** The new value of a pixel. */
  public interface Update {
    double of(int c, int[] p);
  }

  /** Updates all free pixels at once. */
  public void jacobi(Update update) {
    double[][] next = new double[channels][points.size()];
    for (int c = 0; c < channels; c++) {
      for (int[] p : points) {
        next[c][index(p)] = isFree(c, p) ? update.of(c, p) : at(c, p);
      }
    }
    values = next;
  }

  /** Returns settings that run a fixed number of iterations on this grid. */
  public SolverSettings settings(int iterations) {
    Map<SolverParameter, Double> given = new EnumMap<>(SolverParameter.class);
    given.put(SolverParameter.ITERATIONS, (double) iterations);
    given.put(SolverParameter.TOLERANCE, 1e-30);
    given.put(SolverParameter.GAMMA, LIFT);
    given.put(SolverParameter.LAMBDA, lambda);
    return new SolverSettings(given, lambda > 0, false, 0);
  }

  /** Runs a solver, then a transcription from the same start; returns their largest difference. */
  public double compare(InpaintingSolver solver, Runnable transcription) {
    RunLengthMask[] holes = new RunLengthMask[channels];
    RunLengthMask any = new RunLengthMask.Builder(size).build();
    for (int c = 0; c < channels; c++) {
      boolean[] flags = new boolean[points.size()];
      for (int[] p : points) {
        flags[index(p)] = isUnknown(c, p);
      }
      holes[c] = RunLengthMask.of(flags, size);
      any = any.union(holes[c]);
    }
    SparseLattice lattice =
        new SparseLattice(lambda > 0 ? RunLengthMask.all(size) : solver.stencil(axes).dilate(any));
    HoleProblem piece = new HoleProblem(lattice, spacing, holes, new WorkerPool(1, () -> false));
    visit(
        lattice, (c, p, cell) -> piece.values()[c][cell] = isUnknown(c, p) ? 0 : (float) at(c, p));
    RunContext.Tracer start =
        (iteration, measure, fields) -> {
          if (iteration == 0) {
            visit(lattice, (c, p, cell) -> set(c, p, fields[c][cell]));
          }
        };
    try (WorkerPool pool = new WorkerPool(1, () -> false)) {
      solver.solve(piece, new RunContext(pool, fraction -> {}, start));
    }
    transcription.run();
    double[] worst = {0};
    visit(
        lattice,
        (c, p, cell) ->
            worst[0] = Math.max(worst[0], Math.abs(piece.values()[c][cell] - at(c, p))));
    return worst[0];
  }

  private interface Visitor {
    void visit(int c, int[] p, int cell);
  }

  private void visit(SparseLattice lattice, Visitor visitor) {
    for (int[] p : points) {
      int cell = lattice.cell(p[1] + size[1] * p[2], p[0]);
      for (int c = 0; cell >= 0 && c < channels; c++) {
        visitor.visit(c, p, cell);
      }
    }
  }
}
