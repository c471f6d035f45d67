package lacuna.solver.biharmonic;

import static lacuna.solver.biharmonic.ThinPlate.place;
import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.Piece;
import lacuna.solver.ThinPlane;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import lacuna.solver.harmonic.Bridges;
import lacuna.solver.linear.Course;

/**
 * Plain conjugate gradients on Σ (Δu)² in a {@link ThinPlane}, which is well enough conditioned
 * without a preconditioner. Its vectors hold the unknown cells only, chunk by chunk.
 */
final class ThinDescent extends Course {

  /**
   * The last errors lie in the few widest spots, so a chunk's movement counts as that of so many
   * cells.
   */
  private static final int MOVING = 64;

  private final Lattice lattice;
  private final ThinPlate plate;
  private final Team team;
  private final float[] solution;

  /** The direction by place, 0 at known cells; it and the product are shared among channels. */
  private final float[] field;

  private final float[][] product;
  private final float[][] position;
  private final float[][] gradient;
  private final float[][] direction;

  /** Each chunk's squared gradient, and the mean square of its direction. */
  private final double[] squares;

  private final double[] lengths;
  private double slope;
  private double gradientSquared;

  private ThinDescent(
      Lattice lattice,
      ThinPlate plate,
      float[] solution,
      float[] field,
      float[][] product,
      Team team) {

    this.lattice = lattice;
    this.plate = plate;
    this.solution = solution;
    this.field = field;
    this.product = product;
    this.team = team;
    position = new float[product.length][];
    gradient = new float[product.length][];
    direction = new float[product.length][];
    squares = new double[product.length];
    lengths = new double[product.length];
    System.arraycopy(solution, 0, field, ThinPlane.SPARE, solution.length);
    gradientSquared = team.sum(lattice, (chunk, worker) -> start(chunk));
    begin(
        team.sum(lattice, (chunk, worker) -> plate.energy(field, chunk, lattice.length(chunk))),
        lattice.cells());
    Arrays.fill(field, 0);
  }

  /** Returns the descent of each channel. They share work arrays, so they must take turns. */
  static Course[] of(Piece piece, ThinPlane plane, Team team) {
    Bridges.span(piece, team);
    ThinPlate plate = new ThinPlate(plane);
    float[] field = new float[plane.up.length];
    float[][] product = new float[plate.unknowns.length][];
    for (int chunk = 0; chunk < product.length; chunk++) {
      product[chunk] = new float[plate.unknowns[chunk].length];
    }
    Course[] descents = new Course[piece.channels()];
    for (int c = 0; c < descents.length; c++) {
      descents[c] =
          new ThinDescent(piece.lattice(), plate, piece.values()[c], field, product, team);
    }
    return descents;
  }

  private double start(int chunk) {
    char[] cells = plate.unknowns[chunk];
    gradient[chunk] = new float[cells.length];
    direction[chunk] = new float[cells.length];
    position[chunk] = gather(field, cells, place(chunk));
    plate.multiply(field, chunk, gradient[chunk]);
    return advance(chunk, 0);
  }

  @Override
  protected boolean step() {
    if (gradientSquared <= NEGLIGIBLE * lattice.cells()) {
      return false;
    }
    float beta = slope == 0 ? 0 : (float) (gradientSquared / slope);
    slope = gradientSquared;
    team.sweep(lattice, (chunk, worker) -> turn(chunk, beta));
    double curvature = team.sum(lattice, (chunk, worker) -> multiply(chunk));
    if (!(curvature > 0)) {
      return false;
    }
    float alpha = (float) (slope / curvature);
    gradientSquared = team.sum(lattice, (chunk, worker) -> advance(chunk, alpha));
    record(alpha, slope, lengths);
    return true;
  }

  /** Makes the direction conjugate to those before it. */
  private void turn(int chunk, float beta) {
    Vectors.combine(beta, direction[chunk], 1, gradient[chunk], 0, direction[chunk].length);
    scatter(direction[chunk], plate.unknowns[chunk], place(chunk), field);
    // The gradient is orthogonal to the last direction: overall exactly, and in a chunk nearly.
    lengths[chunk] = squares[chunk] / MOVING + beta * beta * lengths[chunk];
  }

  private double multiply(int chunk) {
    plate.multiply(field, chunk, product[chunk]);
    return Vectors.dot(direction[chunk], product[chunk], 0, product[chunk].length);
  }

  private double advance(int chunk, float alpha) {
    int n = position[chunk].length;
    Vectors.combine(1, position[chunk], -alpha, direction[chunk], 0, n);
    Vectors.combine(1, gradient[chunk], -alpha, product[chunk], 0, n);
    squares[chunk] = Vectors.dot(gradient[chunk], gradient[chunk], 0, n);
    return squares[chunk];
  }

  @Override
  protected void publish() {
    for (int chunk = 0; chunk < position.length; chunk++) {
      scatter(position[chunk], plate.unknowns[chunk], chunk * CHUNK, solution);
    }
  }

  private static float[] gather(float[] source, char[] cells, int from) {
    float[] values = new float[cells.length];
    for (int k = 0; k != cells.length; k++) {
      values[k] = source[from + cells[k]];
    }
    return values;
  }

  private static void scatter(float[] values, char[] cells, int from, float[] target) {
    for (int k = 0; k != cells.length; k++) {
      target[from + cells[k]] = values[k];
    }
  }
}
