package lacuna.solver.tv;

import java.util.Arrays;
import lacuna.solver.Piece;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import lacuna.solver.grid.Worker;
import org.jspecify.annotations.Nullable;

/** Measures the {@link Gap} of an iterate, over the terms that touch free cells. */
final class Gauge {
  /** See {@link Gap}. */
  private static final double SHARE = 0.2;

  private final Lattice lattice;
  private final float[][] image;
  private final double[] spacing;
  private final @Nullable Fidelity fidelity;

  /** For each chunk, the cells whose gradient involves no free cell. */
  private final char[][] idle;

  Gauge(Piece piece, @Nullable Fidelity fidelity, Team team) {
    this.lattice = piece.lattice();
    this.image = piece.values();
    this.spacing = piece.spacing();
    this.fidelity = fidelity;
    Runs free = fidelity == null ? piece.holes(0) : lattice.runs();
    for (int c = 1; c < image.length; c++) {
      free = free.union(piece.holes(c));
    }
    float[] indicator = lattice.field(free, 1);
    idle = new char[lattice.chunks()][];
    team.sweep(lattice, (chunk, worker) -> idle[chunk] = findIdle(indicator, chunk, worker));
  }

  private char[] findIdle(float[] free, int chunk, Worker worker) {
    int n = lattice.length(chunk);
    float[] touch = lattice.load(free, chunk, worker.buffer(0));
    for (int axis = 0; axis < spacing.length; axis++) {
      Vectors.addScaled(touch, 1, lattice.forward(axis).orSelf(free, chunk, worker.buffer(1)), n);
    }
    char[] cells = new char[n];
    int count = 0;
    for (int i = 0; i < n; i++) {
      cells[count] = (char) i;
      count += touch[i] == 0 ? 1 : 0;
    }
    return Arrays.copyOf(cells, count);
  }

  Gap measure(float[][][] bregman, double gamma, Team team) {
    Gap[] parts = new Gap[lattice.chunks()];
    team.sweep(lattice, (chunk, worker) -> parts[chunk] = measure(bregman, gamma, chunk, worker));
    return Gap.sum(parts, SHARE);
  }

  private Gap measure(float[][][] bregman, double gamma, int chunk, Worker worker) {
    int n = lattice.length(chunk);
    Gap gap = new Gap();
    float[] norm = worker.zeros(0);
    float[] along = worker.zeros(1);
    float[] size = worker.zeros(2);
    for (int c = 0; c < image.length; c++) {
      float[] centre = lattice.load(image[c], chunk, worker.buffer(3));
      for (int axis = 0; axis < spacing.length; axis++) {
        float[] b = lattice.load(bregman[c][axis], chunk, worker.buffer(4));
        float[] next = lattice.forward(axis).orSelf(image[c], chunk, worker.buffer(5));
        float[] gradient = worker.zeros(6);
        Kernels.addGradient(gradient, (float) (1 / spacing[axis]), next, centre, norm, n);
        Vectors.addProduct(along, 1, gradient, b, n);
        Vectors.addProduct(size, 1, b, b, n);
      }
      gap.fidelity += fidelity == null ? 0 : fidelity.energy(c, chunk, centre, worker);
    }
    for (char i : idle[chunk]) {
      norm[i] = 0;
      along[i] = 0;
    }
    // Over-relaxation can leave b outside its ball; the bound needs it inside.
    Kernels.projection(size, (float) (1 / gamma), (float) gamma, n);
    gap.alignment = Vectors.dot(along, size, 0, n);
    Vectors.root(norm, n);
    gap.squares = Vectors.dot(norm, norm, 0, n);
    Arrays.fill(size, 1);
    gap.variation = Vectors.dot(norm, size, 0, n);
    gap.terms = n - idle[chunk].length;
    return gap;
  }
}
