package lacuna.solver.chanshen;

import java.util.List;
import lacuna.solver.Piece;
import lacuna.solver.Settings;
import lacuna.solver.grid.Stencil;
import lacuna.solver.iterate.Problem;

/**
 * Solves −div(∇u/|∇u|) + λ (u − f) = 0 by Chan and Shen's filter, as Zhai et al. give it (2014,
 * eqs. 4 and 5, doi:10.3969/j.issn.1001-0548.2014.03.020): each pixel becomes the mean of its
 * neighbours along the axes, weighted by 1/√(γ² + |∇u|²) at the midpoints. Channels that are solved
 * together share |∇u|.
 */
public final class ChanShen extends FilterSolver {

  public ChanShen(Settings settings) {
    super(settings);
  }

  @Override
  protected List<Problem> problems(Piece piece, double lambda) {
    return Problem.joint(piece, lambda);
  }

  @Override
  protected Filter withCrosses(Filter filter, int dimensions) {
    int[][] axes = new int[dimensions][dimensions];
    for (int axis = 0; axis < dimensions; axis++) {
      axes[axis][axis] = 1;
    }
    return filter.withCross(1, axes);
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.box(dimensions, 1);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 32 + 8 * dimensions * (dimensions + 1);
  }
}
